"""SSML's say-as, as the kind and the written form that the core's grammar takes."""

import re
from unicodedata import normalize

from shengyun.core.api import controls
from shengyun.core.text.input.cells import SAY_AS_KINDS
from shengyun.documents.items import Item, Marker, Text
from shengyun.documents.ssml.names import with_surname

_OTHER_NAMES = {
    **dict.fromkeys(
        ("spell-out", "verbatim", "digits", "number_digit", "number:digits"), "characters"
    ),
    **dict.fromkeys(("alphanumeric", "letters", "id", "punctuation"), "characters"),
    **{"number": "cardinal", "phone": "telephone", "ratio": "score"},
}
_CENSORED = ("expletive", "bleep")
_CENSORED_SECONDS = 0.4
KINDS = (*SAY_AS_KINDS, *_OTHER_NAMES, *_CENSORED, "name")


def say_as(kind: str, form: str, text: str, start: int, end: int) -> list[Item]:
    """Gives no items if the ordinary rules should read the text, as for an unknown kind."""
    if kind in _CENSORED:
        pause = Marker(controls.CONTROL_PAUSE, start, end, amount=_CENSORED_SECONDS)
        return [pause, Marker(controls.CONTROL_SEPARATOR, start, end)]
    if kind == "name":
        return with_surname(text, start) if end - start == len(text) else []
    kind, text = _for_the_core(kind, form, text)
    if not (kind in SAY_AS_KINDS and text):
        return []
    opening = Marker(controls.CONTROL_SAY_AS, start, end, SAY_AS_KINDS.index(kind) + 1)
    closing = Marker(controls.CONTROL_SAY_AS, start, end, controls.SAY_AS_AUTO)
    return [opening, Text(text, start, end), closing]


def _for_the_core(kind: str, form: str, text: str) -> tuple[str, str]:
    """Gives the core's name for the kind, and the text as it wants it, or "" if that is unfit."""
    if kind == "number" and form in SAY_AS_KINDS:
        kind = form
    kind, text = _OTHER_NAMES.get(kind, kind), text.strip()
    plain = normalize("NFKC", text)
    if kind == "time" and form in ("ms", "m:s"):
        kind = "duration"
    if kind == "date":
        text = "-".join(_date_fields(plain, form) or ())
    elif kind == "duration":
        text = ":".join(_duration_fields(plain, form) or ())
    return kind, text


def _date_fields(text: str, form: str) -> tuple[str, str, str] | None:
    """The year, month and day, of which any may be empty."""
    form = form.lower()
    if re.fullmatch("[0-9?]{8}", text) and form[:1] in "y":  # Polly writes ???? for no year
        year, month, day = (part.strip("?") for part in (text[:4], text[4:6], text[6:]))
        return None if "?" in year + month + day else (year, month, day)
    if re.fullmatch("[0-9]{8}", text):
        text = f"{text[:2]}-{text[2:4]}-{text[4:]}"
    elif re.fullmatch("[0-9]{4}|[0-9]{6}", text) and len(set(form) & set("ymd")) == 2:
        cut = len(text) - 2 if form[0] == "y" else 2
        text = f"{text[:cut]}-{text[cut:]}"
    parts = re.split("[-/.]", text)
    if not all(re.fullmatch("[0-9]{1,4}", part) for part in parts):
        return None
    starts_with_year = len(parts[0]) == 4
    usual = "ymd"[: len(parts)] if starts_with_year else "mdy"[: len(parts)]
    order = "".join(dict.fromkeys(re.findall("[ymd]", form))) or usual
    if len(order) != len(parts):
        return None
    fields = dict(zip(order, parts, strict=True))
    return fields.get("y", ""), fields.get("m", ""), fields.get("d", "")


def _duration_fields(text: str, form: str) -> tuple[str, str, str] | None:
    """The hours, minutes and seconds, by Azure's formats (hm) or Google's (h:m)."""
    parts = text.split(":")
    names = form.lower().split(":") if ":" in form else list(form.lower())
    if len(names) != len(parts) or not {"h", "m", "s", "ms"}.issuperset(names):
        names = ["h", "m", "s"][-len(parts) :] if len(parts) > 1 else []
    if len(names) != len(parts) or not all(re.fullmatch("[0-9]{1,4}", part) for part in parts):
        return None
    fields = dict(zip(names, parts, strict=True))
    fraction = fields.get("ms", "").zfill(3).rstrip("0")
    second = f"{fields.get('s', '0')}.{fraction}" if fraction else fields.get("s", "")
    return fields.get("h", ""), fields.get("m", ""), second
