"""Finds the encoding of unmarked bytes: the one under which they are the least surprising text."""

import codecs
from collections import Counter
from functools import cache
from itertools import pairwise

from shengyun.documents.input.common_characters import BANDS
from shengyun.errors import TextError

_SAMPLE = 4096  # bytes
_CANDIDATES = ("utf-8", "gb18030", "cp950", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
_FAMILIES = {"utf-16": _CANDIDATES[3:5], "utf-32": _CANDIDATES[5:]}
_SHOWN = {"gb18030": "gbk", "cp950": "big5"}
_ASCII = bytes(range(128))
_MARKS = "，。、！？：；“”‘’（）《》「」『』…—·【】～\u3000\ufeff"
_SIGNATURES = {
    **{b"PK\x03\x04": "a ZIP archive or an Office document", b"%PDF-": "a PDF document"},
    **{
        b"\xd0\xcf\x11\xe0": "an Office document",
        b"RIFF": "a media file",
        b"\x1f\x8b": "gzip data",
    },
}

# Surprise is in bits, roughly -log2 of how often such a character is met in Chinese text.
_PLAIN, _MARK, _CUT, _STANDARD, _RARE, _WRONG = 6, 7, 6, 16, 22, 40
_BY_RANK = (8.5, 11, 13.5)
_IMPLAUSIBLE, _IMPLAUSIBLE_ALONE = 18, 14  # a character, on average
_PRIOR = {"utf-8": 0, "gb18030": 5, "cp950": 6}
_UNMARKED_WIDE = 11  # UTF-16 and UTF-32 nearly always come with a byte-order mark
_DOUBT = 2.5


@cache
def _common() -> dict[str, float]:
    return {char: bits for bits, band in zip(_BY_RANK, BANDS, strict=True) for char in band}


def guess(data: bytes, declared: str | None, name: str) -> tuple[str, int]:
    """The codec, and how many bytes of a cut character come first."""
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature) and (b"\0" in data[:64] or signature == b"%PDF-"):
            raise TextError(f"{name} is binary ({kind}), not text; save it as plain text")
    # A long run of plain ASCII tells nothing, so the sample starts where it ends.
    start = 0 if b"\0" in data[:_SAMPLE] else max(0, len(data) - len(data.lstrip(_ASCII)) - 64) & ~3
    sample = data[start : start + _SAMPLE]
    if declared in (None, "utf-8") and (skip := _cut_utf8(sample)) is not None:
        return "utf-8", skip
    readings = sorted(
        _read(sample, codec, skip)
        for codec in (_FAMILIES.get(declared, (declared,)) if declared else _CANDIDATES)
        for skip in _possible_cuts(codec, sample, start)
    )
    surprise, codec, skip, text = readings[0]
    beyond_ascii = "".join(char for char in text if not _is_plain(char))
    if declared:
        broken = beyond_ascii.count("\ufffd")
        if broken > 1 and broken * 10 > len(beyond_ascii):
            raise TextError(f"{name} is not {_SHOWN.get(codec, codec)} text; check --encoding")
        return codec, skip
    if not _is_plausible(sample, codec, text, beyond_ascii):
        if any(byte < 7 for byte in sample):
            raise TextError(f"{name} is binary, not text")
        raise TextError(f"cannot tell the encoding of {name}; name it with --encoding")
    for other_surprise, other, _, other_text in readings:
        if other != codec and other_text != text and other_surprise - surprise < _DOUBT:
            choices = " or ".join(_SHOWN.get(choice, choice) for choice in (codec, other))
            raise TextError(f"{name} could be {choices}; choose with --encoding")
    return codec, skip


def _read(sample: bytes, codec: str, skip: int) -> tuple[float, str, int, str]:
    """The surprise of a reading comes first. Its text leaves out a cut character at either end."""
    decoder = codecs.getincrementaldecoder(codec)("replace")
    text = decoder.decode(sample[skip:])
    cuts = (skip, len(decoder.getstate()[0]))
    surprise = _surprise(text) + sum(_CUT + 8 * size for size in cuts if size)
    return surprise + _PRIOR.get(codec, _UNMARKED_WIDE), codec, skip, text


def _cut_utf8(sample: bytes) -> int | None:
    """Other encodings hardly ever give three good characters of UTF-8 in a row."""
    skip = len(sample) - len(sample.lstrip(bytes(range(0x80, 0xC0))))
    try:
        text = codecs.getincrementaldecoder("utf-8")().decode(sample[skip:])
    except UnicodeDecodeError:
        return None
    enough = sum(3 if char >= "\u0800" else char > "\x7f" for char in text) >= 9
    return skip if enough and skip <= 3 and "\0" not in text else None


def _possible_cuts(codec: str, sample: bytes, start: int) -> range:
    if start or codec.startswith("utf-32"):
        return range(1)
    if codec == "utf-8":
        skip = min(3, len(sample) - len(sample.lstrip(bytes(range(0x80, 0xC0)))))
        return range(skip, skip + 1)
    return range(2 if codec in _CANDIDATES else 1)


def _is_plausible(sample: bytes, codec: str, text: str, beyond_ascii: str) -> bool:
    broken = sum(char < " " or char == "\ufffd" for char in beyond_ascii)
    if codec == "utf-8":  # good text with a little damage
        stray_controls = "\ufffd" not in text and broken * 20 < len(text)
        return stray_controls or broken * 2 <= len(beyond_ascii) - broken
    if codec.startswith("utf") and not broken and len(beyond_ascii) * 2 < len(text):
        return True
    # High bytes that all stand alone are likelier to be Western accents than Chinese.
    paired = any(first & second & 0x80 for first, second in pairwise(sample))
    limit = _IMPLAUSIBLE if paired else _IMPLAUSIBLE_ALONE
    return _surprise(beyond_ascii) <= limit * len(beyond_ascii)


def _is_plain(char: str) -> bool:
    return " " <= char <= "~" or char in "\t\r\n"


def _surprise(text: str) -> float:
    return sum(_bits(char) * count for char, count in Counter(text).items())


def _bits(char: str) -> float:
    if _is_plain(char):
        return _PLAIN
    if char in _MARKS:
        return _MARK
    if bits := _common().get(char):
        return bits
    if char < " " or char == "\ufffd" or "\ue000" <= char <= "\uf8ff":
        return _WRONG
    if "！" <= char <= "～" or char in "℃°×÷￥":
        return _BY_RANK[-1]
    everyday = b"\xb0" <= char.encode("gb2312", "ignore") < b"\xd8"
    return _STANDARD if everyday or b"\xa4" <= char.encode("big5", "ignore") < b"\xc7" else _RARE
