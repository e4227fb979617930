"""Reads the entities and the formulas of a sentence. The core reads all other marks."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from shengyun.documents.items import Item, runs
from shengyun.documents.markup import html, latex
from shengyun.documents.passage import Passage
from shengyun.documents.shapes import HAN, shapes
from shengyun.runtime.language import has_english

_FORMULA_MARKS = "$\\{}^_"
_PRIVATE = 0xF0000  # from ASCII to a private character that no formula has
_HIDDEN = {ord(mark): ord(mark) + _PRIVATE for mark in _FORMULA_MARKS}
_SHOWN = {hidden: mark for mark, hidden in _HIDDEN.items()}


def strip_markup(
    text: str, offsets: Sequence[int], previous: str, user_words: Sequence[str]
) -> Iterator[Item]:
    passage = Passage(text, offsets)
    if "&" in text:
        html.read_entities(passage)
    if user_words and (found := _with_marks(tuple(user_words))):
        passage.text = found.sub(lambda word: word[0].translate(_HIDDEN), passage.text)
    text = passage.text
    if text.count("$") > 1 or "\\" in text or "{" in text:
        latex.read_formulas(passage, HAN not in shapes(text) and has_english(text, previous))
    return runs(passage.text.translate(_SHOWN), passage.offsets)


@lru_cache(maxsize=8)
def _with_marks(user_words: tuple[str, ...]) -> re.Pattern[str] | None:
    """Finds those that might be taken for part of a formula, such as \\LaTeX."""
    marked = sorted((word for word in user_words if word.translate(_HIDDEN) != word), key=len)
    return re.compile("|".join(map(re.escape, marked[::-1])), re.I) if marked else None
