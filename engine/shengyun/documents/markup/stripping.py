"""The order in which a sentence loses its markup."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from shengyun.documents.marked import Item, interleave, runs
from shengyun.documents.markup import citations, emoticons, html, latex, markdown, subtitles
from shengyun.documents.markup.inline import take_inline_readings
from shengyun.documents.passage import SETTLED, Passage
from shengyun.documents.shapes import HAN, shapes
from shengyun.language import has_english

_MARKS = "!#$&()*+-:<=>[\\]^_`{|}~"
_WIDE = 0xFEE0  # from ASCII to its full-width form
_NARROWED = {ord(mark) + _WIDE: mark for mark in _MARKS if mark not in "!():"}
_PRIVATE = 0xF0000  # from ASCII to a private character that no markup has
_HIDDEN = {ord(mark): ord(mark) + _PRIVATE for mark in _MARKS}
_SHOWN = {hidden: mark for mark, hidden in _HIDDEN.items()}


def strip_markup(
    text: str, offsets: Sequence[int], previous: str, user_words: Sequence[str]
) -> Iterator[Item]:
    passage = Passage(text, offsets)
    readings = take_inline_readings(passage) if "[[" in text else []
    if "&" in text:
        html.read_entities(passage)
    subtitles.drop_stamps(passage)
    if "](" in text:
        markdown.drop_targets(passage)
    emoticons.drop_emoticons(passage)
    passage.replace("[\ufeff\u200b]")
    passage.text = passage.text.translate(_NARROWED)
    if user_words and (found := _with_marks(tuple(user_words))):
        passage.text = found.sub(lambda word: word[0].translate(_HIDDEN), passage.text)
    text = passage.text
    if text.count("$") > 1 or "\\" in text or "{" in text:
        latex.read_formulas(passage, HAN not in shapes(text) and has_english(text, previous))
    citations.drop_citations(passage)
    markdown.drop_marks(passage)
    passage.replace(SETTLED)
    return interleave(runs(passage.text.translate(_SHOWN), passage.offsets), readings)


@lru_cache(maxsize=8)
def _with_marks(user_words: tuple[str, ...]) -> re.Pattern[str] | None:
    """Finds those that might be taken for markup, such as C# or __init__."""
    marked = sorted((word for word in user_words if word.translate(_HIDDEN) != word), key=len)
    return re.compile("|".join(map(re.escape, marked[::-1])), re.I) if marked else None
