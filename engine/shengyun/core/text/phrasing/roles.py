"""Finds the part that each syllable plays in its phrase, which shapes its melody."""

from shengyun.core.phonology.phrase import (
    CONTENT_WORD,
    DIGIT,
    FUNCTION_WORD,
    PLAIN,
    QUESTION_WORD,
    STRESSED,
)
from shengyun.core.text.clause.positions import Position
from shengyun.native.kernel import Span, among, kernel

_HAN_DIGITS, _PLACE_VALUES = "零〇幺一二三四五六七八九", "十百千万亿年"
MIN_DIGITS = 3


@kernel
def _is_in_digit_string(text: Span[Position], at: int) -> bool:
    """Returns whether `at` is in a row of digits that is not a year or a part of an amount."""
    start = end = at
    while end < len(text) and among(text[end].plain, _HAN_DIGITS):
        end += 1
    while end > at and start and among(text[start - 1].plain, _HAN_DIGITS):
        start -= 1
    return end - start >= MIN_DIGITS and not (
        end < len(text) and among(text[end].plain, _PLACE_VALUES)
    )


@kernel
def role_at(text: Span[Position], at: int) -> int:
    """Returns the prosodic role of the syllable at `at`, as `phrase.py` numbers it."""
    position = text[at]
    tag, first = position.tag, text[max(at - position.offset, 0)].plain
    if _is_in_digit_string(text, at):
        return DIGIT
    if among(first, "谁什怎哪啥") or (among(first, "几多为") and tag == ord("r")):
        return QUESTION_WORD
    if among(first, "很最太真非特挺更极超没别不必千") and tag == ord("d"):
        return STRESSED
    if among(tag, "rpcuyf") or (position.size == 1 and among(first, "是有在就也")):
        return FUNCTION_WORD
    return CONTENT_WORD if among(tag, "nNPaim") else PLAIN
