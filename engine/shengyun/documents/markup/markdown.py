"""Silences markdown. Marks need no partner, since a chat reply may be cut anywhere."""

from collections.abc import Iterator

from shengyun.documents.passage import Edit, Passage, pattern
from shengyun.documents.shapes import BOUNDARY, is_han, is_latin
from shengyun.language import has_hook

TARGET = r"\]\((?:[^()\n]++|\([^()\n]*+\))*+\)"
# A line that gives a reference its address: [1]: https://example.com "Title"
DEFINITION = (
    r"\A *+\[(?!\^)[^][]++\]: *+<?(?:[A-Za-z]++://|data:)[!-~]++"
    r"""(?: ++(?:"[^"\n]*+"?|'[^'\n]*+'?|\([^()\n]*+\)?))?(?=\s*+\Z)"""
)
_FORUM_TAGS = (
    r"(?<![A-Za-z])\[[biu]\](?=.*\[/)|\[/[biu]\]"
    r"|\[/?(?:url|color|size|quote|code|center)(?:=[^]]*)?\]"
)
_LINE_STARTS = frozenset("#>*+-•·`~|=_:[")
_LINE_MARKS = (
    r"\A\s*(?:(?:```|~~~)[\w+#-]*+(?=\s*$)"  # a code fence
    r"|[-=*_:| ]{3,}+(?=\s*$)"  # a rule, or the line under a table's head
    r"|(?:(?:#{1,6}+(?!键|号|\d)|>++(?![=\d])|>++(?=\d+[.、)](?!\d))"
    r"|[-+*](?= )|-(?=[^\x00-\x7f])|•|·|\[[ xX]\]|\[![A-Z]+\])\s*)+)"
)


def drop_targets(passage: Passage) -> None:
    """A link whose text is a number keeps its brackets, since it is a citation."""
    cited = pattern(rf"\[(?:\d{{1,3}}|\[\d{{1,3}}\]){TARGET}").finditer(passage.text)
    passage.rewrite((found.start() + found[0].index("]("), found.end(), "]") for found in cited)
    passage.replace(rf"!?\[(?=[^][]*+{TARGET})|{TARGET}")


def drop_marks(passage: Passage) -> None:
    if passage.text.lstrip()[:1] in _LINE_STARTS:
        passage.replace(_LINE_MARKS)
    if "[" in passage.text:
        passage.replace(_FORUM_TAGS)
    if "\\" in passage.text:
        passage.replace(r"\\(?=[-*_#.!>|])")
    if not frozenset("*_`~=|").isdisjoint(passage.text):
        passage.rewrite(_inline_marks(passage.text))


def _inline_marks(text: str) -> Iterator[Edit]:
    emphasis_open = False
    for found in pattern(r"\*+|_+|`+|~~+|==++(?!>)|^ *\||\|(?=\s*$)").finditer(text):
        mark, (start, end) = found[0], found.span()
        before, after = text[max(0, start - 8) : start], text[end : end + 8]
        last, first = before[-1:], after[:1]
        between_digits = last.isdecimal() and first.isdecimal()
        if (
            mark[0] == "*"
            and (between_digits or (not emphasis_open and _is_sign(mark, text, start)))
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
    return char.isdecimal() or is_latin(char)


def _is_sign(mark: str, text: str, at: int) -> bool:
    """Whether an asterisk multiplies, names a key or hides part of a name."""
    if mark != "*":
        return False
    before, after = text[max(0, at - 8) : at], text[at + 1 : at + 9]
    if after.startswith(("键", "号")) or (
        before.endswith(("拨", "拨打")) and after[:1].isdecimal()
    ):
        return True
    left, right = before.rstrip(" "), after.lstrip(" ")
    last, first = left[-1:], right[:1]
    if before.endswith(" ") != after.startswith(" "):
        return False
    if not (last.isalnum() or last in tuple(")）%")) or not (
        first.isalnum() or first in tuple("(（")
    ):
        return False
    if not (is_han(last) or is_han(first)):
        return True
    # Beside a Chinese word it may also open emphasis, whose partner can be in the next stretch.
    alone = text.replace("**", "").count("*") == 1 and not text.endswith("，")
    counts = pattern(r"[\d.]++(?![^\x00-\x7f]{0,3}\*(?!\d))").match(right)
    factors = has_hook("between_quantities", left, mark + right)
    return alone or bool(counts) or factors or ("=" in text and last not in "是为的")
