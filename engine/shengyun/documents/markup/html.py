"""Silences HTML, and the tags that chat models and subtitles borrow from it."""

import re
from collections.abc import Iterator

from shengyun.documents.passage import Edit, Passage, pattern, words
from shengyun.documents.shapes import BOUNDARY

_FLOWING = frozenset(words("p li h1 h2 h3 h4 h5 h6 td th dd dt"))  # a newline in them is a space
_CELLS = ("td", "th")
_BLOCKS = _FLOWING | frozenset(
    words(
        "html head body title div br hr ul ol dl table thead tbody tfoot tr caption blockquote pre "
        "center section article header footer nav aside main figure figcaption details summary "
        "address form fieldset legend option button think thinking answer reasoning response"
    )
)
_UNSPOKEN = frozenset(words("script style template noscript svg rt rp annotation"))
_KNOWN = (_BLOCKS | _UNSPOKEN) | frozenset(
    words(
        "a b i u s q em strong span code sub sup del ins mark img font small big strike tt kbd "
        "abbr cite ruby wbr nobr meta link speak"
    )
)
_ATTRIBUTE = r"""\s++[\w:@.-]++(?:\s*+=\s*+(?:"[^"]*+"|'[^'<]*+'|“[^”<]*+”|[^\s<>]++))?"""
_TAG = (
    rf"<(/?)([A-Za-z][\w:-]*+)((?:{_ATTRIBUTE})*+\s*+/?)>"
    r"|<!--|<(?:!(?i:doctype)|\?xml)[^<>]*+>|<!\[CDATA\[|<\|\w+\|>"
)
_RAISED = str.maketrans("0123456789-+n", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿ")


def is_page(text: str) -> bool:
    start = r"(?i)\ufeff?\s*+(?:<\?xml[^>]*+>\s*+)?<(?:!doctype html|html|head|body)[\s>]"
    return bool(pattern(start).match(text))


def find_tags(text: str) -> Iterator[Edit]:
    """A block's tag becomes a line end. <Enter> and List<String> are no tags, and stay."""
    closed = {name.lower() for name in pattern(r"</([\w:-]+)").findall(text)}
    page = is_page(text)
    at, flowing, missing = 0, page, set[str]()
    while tag := pattern(_TAG).search(text, at):
        if flowing:
            yield from _source_lines(text, at, tag.start())
        name, at = (tag[2] or "").lower(), tag.end()
        opens = not tag[1] and not tag[0].endswith("/>")
        if name and not _is_markup(text, tag, name in closed):
            continue
        if tag[0] == "<!--":
            at = _end_of("-->", text, at, missing)
        elif tag[0] == "<![CDATA[":
            end = _end_of(r"\]\]>", text, at, missing)
            yield tag.start(), at, ""
            if end > at:
                yield end - 3, end, ""
            at = end
            continue
        elif opens and name in _UNSPOKEN and name in closed:
            at = _end_of(rf"(?i)</{name}\s*>", text, at, missing)
        elif name == "sup" and (power := pattern(r"([-+\dn]{1,4})</sup>").match(text, at)):
            at = power.end()
            yield tag.start(), at, power[1].translate(_RAISED)
            continue
        elif name == "pre":
            flowing = page and not opens
        elif name in _FLOWING:
            flowing = page or (opens and name in closed)
        yield (
            tag.start(),
            at,
            _stand_in(name, text[tag.start() - 1 : tag.start()], text[at : at + 1]),
        )


def _end_of(closer: str, text: str, at: int, missing: set[str]) -> int:
    """A closer that is `missing` is not looked for again."""
    found = None if closer in missing else pattern(closer).search(text, at)
    if found is None:
        missing.add(closer)
    return found.end() if found else at


def _is_markup(text: str, tag: re.Match[str], is_closed: bool) -> bool:
    before, after = text[max(tag.start() - 1, 0) : tag.start()], text[tag.end() : tag.end() + 3]
    if (before == "`" and after[:1] == "`") or after.lstrip().startswith(("标签", "元素")):
        return False  # the text speaks of the tag
    if tag[1] or is_closed or "=" in tag[3] or tag[3].endswith("/"):
        return True
    compares = len(tag[2]) == 1 and (before + after[:1]).isascii() and before.isalnum()
    opens_line = before in "\n" and tag[2].islower() and after[:1] not in tuple(" 是为表代指和:：")
    return not tag[3].strip() and (opens_line or (tag[2].lower() in _KNOWN and not compares))


def _stand_in(name: str, before: str, after: str) -> str:
    if name in _CELLS:
        return "" if before in ">\n " else "，"
    if name in _BLOCKS:
        return "\n"
    return BOUNDARY if name == "sub" or (before.isdigit() and after.isdigit()) else ""


def _source_lines(text: str, start: int, end: int) -> Iterator[Edit]:
    for found in pattern(r"\s+").finditer(text, start, end):
        if "\n" in found[0]:
            sides = text[found.start() - 1] + text[found.end() : found.end() + 1]
            yield *found.span(), " " if sides.isascii() else ""


def read_entities(passage: Passage) -> None:
    passage.rewrite(_entities(passage.text))


def _entities(text: str) -> Iterator[Edit]:
    """Pages are often escaped twice, and the semicolon of &nbsp; is often lost."""
    entity = r"&(?:amp;)?(#\d{1,7};|#[xX][\dA-Fa-f]{1,6};|\w{2,32};|nbsp)"
    for found in pattern(entity).finditer(text):
        from html import unescape  # 9 ms

        if not (said := unescape("&" + found[1])).endswith(";") or said == ";":
            yield *found.span(), said
        elif found[0].startswith("&amp;"):
            yield found.start(), found.start(1), "&"
