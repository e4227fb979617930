"""Reads a recording's transcript, with its prosody marks and pinyin, for the voice builder."""

import re
from collections.abc import Iterator, Sequence
from copy import copy

from shengyun.core.api import controls
from shengyun.core.phonology.phrase import (
    BREATH,
    COMMA,
    LEXICAL_WORD,
    PROSODIC_PHRASE,
    PROSODIC_WORD,
    STATEMENT,
)
from shengyun.core.phonology.sounds import syllable_code
from shengyun.core.text.clause.positions import LATIN
from shengyun.documents.items import Item, Marker, Reading, Text
from shengyun.documents.plain import read_plain
from shengyun.runtime.analysis.phrases import Phrase
from shengyun_builder.bridge.clauses import ClauseReader
from shengyun_builder.corpus.given_pinyin import fit_pinyin
from shengyun_builder.corpus.recording import Recording
from shengyun_builder.errors import UnusableError

MAX_SYLLABLES = 255
_MARK = re.compile("#([1-4])")
_PHRASE_LEVEL = 3


def read_transcript(text: str, pinyin: Sequence[str] | None = None) -> list[Phrase]:
    """The phrases of a recording's transcript, split only where the transcript says so.

    `#1` ends a prosodic word, `#2` a prosodic phrase, and `#3` and `#4` a `Phrase`. The model
    adds the levels below the lowest that is marked. `pinyin`, before or after sandhi, replaces
    the readings of what it covers.
    """
    plain, offsets, levels = _remove_marks(text)
    items, readings, after_sandhi = list(_items(plain, levels)), list[str](), False
    if pinyin is not None:
        clauses = [list(map(copy, clause)) for clause in ClauseReader(plain).clauses(items)]
        readings, respelled = fit_pinyin(plain, clauses, " ".join(pinyin))
        kept = [i for i in items if not any(_replaces(new, i) for new in respelled)]
        items = sorted([*kept, *respelled], key=lambda item: item.start)
        chinese = (p.plain for clause in clauses for p in clause if p.plain != LATIN)
        pairs = zip(chinese, readings, strict=True)
        after_sandhi = any(code == ord("一") and said in ("yi2", "yi4") for code, said in pairs)
    reader, left = ClauseReader(plain), iter(readings)
    for clause in reader.clauses(items):
        for position in clause:
            if position.plain != LATIN and (said := next(left, "")):
                position.reading = syllable_code(said)
                position.given = position.reading if after_sandhi else position.given
    phrases = [_with_ending(phrase, levels) for phrase in reader.phrases]
    if not levels:
        return phrases
    predicted = {1: LEXICAL_WORD, 2: PROSODIC_WORD}.get(min(levels.values()), PROSODIC_PHRASE)
    return [_with_marks(phrase, offsets, levels, predicted) for phrase in phrases]


def read_recording(recording: Recording) -> list[Phrase]:
    """Raises `TextError` or `UnusableError` if its text cannot be built from."""
    phrases = read_transcript(recording.text, recording.pinyin.split() or None)
    unknown = [span.text for phrase in phrases for span in phrase.skipped]
    if unknown:
        raise UnusableError(f"its text has no reading for {unknown[0]!r}")
    if not 0 < sum(len(phrase.syllables) for phrase in phrases) <= MAX_SYLLABLES:
        raise UnusableError(f"its text must have 1 to {MAX_SYLLABLES} syllables")
    return phrases


def _remove_marks(text: str) -> tuple[str, list[int], dict[int, int]]:
    """The bare text, where each of its characters was, and the mark before each index of it."""
    offsets: list[int] = []
    levels, start = {}, 0
    for mark in _MARK.finditer(text):
        offsets += range(start, mark.start())
        levels[len(offsets)] = int(mark[1])
        start = mark.end()
    offsets += range(start, len(text))
    return _MARK.sub("", text), offsets, levels


def _items(plain: str, levels: dict[int, int]) -> Iterator[Item]:
    """A character each, with the marks between them."""
    for item in read_plain(plain):
        if not isinstance(item, Text) or item.end:
            yield item
            continue
        for at, character in enumerate(item.text, item.start):
            if level := levels.get(at):
                yield Marker(
                    controls.CONTROL_PAUSE
                    if level >= _PHRASE_LEVEL
                    else controls.CONTROL_WORD_BREAK,
                    at,
                    at,
                )
            yield Text(character, at)


def _replaces(respelled: Reading, item: Item) -> bool:
    is_before = isinstance(item, Marker) and item.start == respelled.start
    return respelled.start <= item.start < respelled.end and not is_before


def _with_ending(phrase: Phrase, levels: dict[int, int]) -> Phrase:
    """A mark has ended it with a pause of no length."""
    if phrase.pause != 0 or not phrase.syllables:
        return phrase
    if phrase.ending == COMMA and phrase.text[-1:].isalnum():
        ending = BREATH if levels.get(phrase.syllables[-1].end) == _PHRASE_LEVEL else STATEMENT
        phrase = phrase._replace(ending=ending)
    return phrase._replace(pause=None)


def _with_marks(
    phrase: Phrase, offsets: list[int], levels: dict[int, int], predicted: int
) -> Phrase:
    """Offsets count the marks too. No boundary without a mark is above `predicted`."""
    syllables = []
    for number, syllable in enumerate(phrase.syllables, 1):
        following = phrase.syllables[number : number + 1]
        between = range(syllable.end, following[0].start + 1) if following else ()
        level = max((levels.get(n, 0) for n in between), default=0)
        if level or not following:
            boundary = PROSODIC_PHRASE if level > 1 else PROSODIC_WORD
        else:
            boundary = min(syllable.boundary, predicted)
        start, end = offsets[syllable.start], offsets[syllable.end - 1] + 1
        syllables.append(syllable._replace(start=start, end=end, boundary=boundary))
    skipped = [
        s._replace(start=offsets[s.start], end=offsets[s.end - 1] + 1) for s in phrase.skipped
    ]
    return phrase._replace(syllables=syllables, skipped=tuple(skipped))
