"""Silences markdown. Marks need no partner, since a chat reply may be cut anywhere."""

from collections.abc import Iterator

from shengyun.text.normalize.characters import BOUNDARY
from shengyun.text.normalize.passage import Edit, Passage, pattern
from shengyun.text.normalize.site import is_digit, is_latin

_TARGET = r"\]\((?:[^()\n]|\([^()\n]*\))*+\)"
_TAGS = "a|b|i|u|s|p|em|strong|span|div|code|pre|sub|sup|del|mark|img|ul|ol|li|h[1-6]|font"
_ENTITIES = {"nbsp": " ", "amp": "&", "lt": "<", "gt": ">", "quot": '"', "#39": "'"}
_TEX = {
    **{"times": "×", "div": "÷", "cdot": "×", "pm": "±", "approx": "≈", "neq": "≠", "le": "≤"},
    **{"leq": "≤", "ge": "≥", "geq": "≥", "pi": "π", "sqrt": "√", "infty": "∞", "%": "%"},
    **dict.fromkeys(("(", ")", "[", "]", "left", "right", "text"), ""),
}
_LINE_STARTS = frozenset("#>*+-•·`~|=_:[")
_LINE_MARKS = (
    r"\A\s*(?:(?:```|~~~)[\w+#-]*+(?=\s*$)"  # a code fence
    r"|[-=*_:| ]{3,}+(?=\s*$)"  # a rule, or the line under a table's head
    r"|(?:(?:#{1,6}+(?!键|号|\d)|>++(?![=\d])|[-+*](?= )|-(?=[^\x00-\x7f])|•|·|\[[ xX]\])\s*)+)"
)


def drop_targets(passage: Passage) -> None:
    """Removes what is not for the reader at all: link targets, footnote numbers, HTML tags."""
    if "]" in passage.text:
        passage.replace(rf"!?\[(?=[^][]*+{_TARGET})|{_TARGET}|\[\^\w+\]:?")
    if "<" in passage.text:
        passage.replace(r"<br ?/?>", "；")
        passage.replace(rf"</?(?:{_TAGS})(?: [a-z]+=[^<>]*+)?>|<!--[^>]*+>")


def drop_marks(passage: Passage) -> None:
    if passage.text.lstrip()[:1] in _LINE_STARTS:
        passage.replace(_LINE_MARKS)
    if "&" in passage.text:
        entities = pattern(f"&({'|'.join(_ENTITIES)});").finditer(passage.text)
        passage.rewrite((*found.span(), _ENTITIES[found[1]]) for found in entities)
    if "$" in passage.text:
        passage.rewrite(_formula_marks(passage.text))
    if "\\" in passage.text:
        passage.rewrite(_commands(passage.text))
    if not frozenset("*_`~=->|").isdisjoint(passage.text):
        passage.rewrite(_inline_marks(passage.text))


def _formula_marks(text: str) -> Iterator[Edit]:
    """The dollar signs of $x^2$, but not those of $5-$10."""
    for found in pattern(r"\$\$|\$(?=[^$]*[=^\\+]|[A-Za-z]\$)[ -#%-~]+\$(?!\d)").finditer(text):
        yield found.start(), found.start() + 1, ""
        yield found.end() - 1, found.end(), ""


def _commands(text: str) -> Iterator[Edit]:
    for found in pattern(r"\\d?frac\{(\w+)\}\{(\w+)\}|\\([a-z]+|\W)").finditer(text):
        if found[1]:
            yield *found.span(), f"{found[1]}/{found[2]}"
        elif found[3] in _TEX:
            yield *found.span(), _TEX[found[3]]
        elif found[3] in "*_#.-!>|":
            yield found.start(), found.start() + 1, ""


def _inline_marks(text: str) -> Iterator[Edit]:
    emphasis_open = False
    for found in pattern(r"\*+|_+|`+|~~+|==+>?|-+>|=>|^ *\||\|(?=\s*$)").finditer(text):
        mark, (start, end) = found[0], found.span()
        before, after = text[max(0, start - 8) : start], text[end : end + 8]
        last, first = before[-1:], after[:1]
        between_digits = is_digit(last) and is_digit(first)
        if mark[-1] == ">":
            yield start, end, "→"
        elif (
            mark[0] == "*"
            and (between_digits or (not emphasis_open and _is_sign(mark, before, after)))
        ) or (
            mark in ("_", "==")
            and _is_operand(before.rstrip()[-1:])
            and _is_operand(after.lstrip()[:1])
        ):
            continue
        else:
            emphasis_open ^= mark == "*"
            joined = _is_operand(last) and _is_operand(first)
            yield start, end, "~" if mark[0] == "~" and between_digits else BOUNDARY * joined


def _is_operand(char: str) -> bool:
    return is_digit(char) or is_latin(char)


def _is_sign(mark: str, before: str, after: str) -> bool:
    """Whether an asterisk multiplies or names a key."""
    if mark != "*":
        return False
    if after.startswith(("键", "号键")) or (
        before.endswith(("拨", "拨打")) and is_digit(after[:1])
    ):
        return True
    last, first = before.rstrip(" ")[-1:], after.lstrip(" ")[:1]
    balanced = before.endswith(" ") == after.startswith(" ")
    if last in ("米", "元", "克") and is_digit(first):
        return any(map(is_digit, before))
    return (
        balanced
        and (_is_operand(last) or last in (")", "）", "%"))
        and (_is_operand(first) or first in ("(", "（"))
    )
