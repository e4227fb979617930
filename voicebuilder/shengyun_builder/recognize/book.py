"""A long text, and the stretch of it that each piece of a reading says."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from shengyun.core.phonology.phrase import IN_WORD
from shengyun_builder.common.arrays import Array
from shengyun_builder.recognize.fit import (
    MAX_OF_RIVAL,
    NO_CUT,
    PLAINLY_SAID,
    SAID,
    best_stretch,
    loss,
    mismatch,
    wording,
)
from shengyun_builder.recognize.lines import spoken_phrases
from shengyun_builder.recognize.search import Search
from shengyun_builder.text.script import Line

# In syllables: how far back and ahead a piece is first sought, and the parts that are searched.
BEHIND, AHEAD, PART = 80, 200, 24
# Except where the last piece ended, a short one must fit plainly, and a shorter is not believed.
SHORT, MIN_ELSEWHERE = 6, 3
# What it costs, in nats, for a piece to begin or end between words, or inside one.
BETWEEN_WORDS, INSIDE_WORD = 12.0, 30.0


class Book:
    """It remembers where the reader is, but a reader may repeat, skip or add words."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self._lines, self._place = lines, 0
        places: list[tuple[int, int]] = []  # the line and the offset of each syllable
        self._pinyin: list[str] = []
        costs, parts = [0.0], []
        for number, line in enumerate(lines):
            phrases = spoken_phrases(line)
            parts.append(wording(phrases).classes[1:])
            for said in (phrase.syllables for phrase in phrases):
                places += [(number, syllable.start) for syllable in said]
                self._pinyin += [s.surface * (s.english is None) for s in said]
                for syllable, following in zip(said, said[1:], strict=False):  # noqa: RUF007
                    cost = INSIDE_WORD if syllable.boundary == IN_WORD else BETWEEN_WORDS
                    costs.append(NO_CUT if following.start < syllable.end else cost)
                costs.append(0.0)
        classes = np.concatenate([np.zeros(1, np.int16), *parts])
        self._wording = wording([])._replace(classes=classes, gaps=np.flatnonzero(classes == 0))
        self._places, self._costs, self._size = np.array(places), np.array(costs), len(places)
        starts = range(0, self._size + 1, PART // 2)
        self._search = Search(
            [self._wording.syllables(s, min(s + PART, self._size)) for s in starts]
        )

    def _stretch_near(self, heard: Array, start: int, end: int) -> tuple[float, int, int]:
        start, end = max(start, 0), min(end, self._size)
        costs = self._costs[start : end + 1].copy()
        if start <= self._place <= end:
            costs[self._place - start] = -BETWEEN_WORDS / 2
        first, last = best_stretch(heard, self._wording.syllables(start, end), costs, costs)
        first, last = start + first, start + last
        if last - first < (1 if first == self._place else MIN_ELSEWHERE):
            return np.inf, 0, 0
        share = mismatch(heard, self._wording.syllables(first, last))
        is_doubtful = last - first < SHORT and first != self._place and share >= PLAINLY_SAID
        return np.inf if is_doubtful else share, first, last

    def _stands_out(self, heard: Array, first: int, end: int, starts: list[int]) -> bool:
        """Whether it fits far better than the other parts that were shortlisted."""
        own = loss(heard, self._wording.syllables(first, end))
        for start in starts:
            left, right = max(start - PART // 2, 0), min(start + 2 * PART, self._size)
            text = self._wording.syllables(left, right)
            cuts = self._costs[left : right + 1]
            begins, ends = best_stretch(heard, text, cuts, cuts)
            is_elsewhere = begins < ends and not (first < left + ends and left + begins < end)
            if is_elsewhere and own >= MAX_OF_RIVAL * loss(heard, text.syllables(begins, ends)):
                return False
        return True

    def _text(self, first: int, end: int) -> Line:
        parts = []
        for number, group in groupby(range(first, end), lambda at: int(self._places[at, 0])):
            own = list(group)
            goes_on = own[-1] + 1 < self._size and self._places[own[-1] + 1, 0] == number
            stop = self._places[own[-1] + 1, 1] if goes_on else None
            parts.append(self._lines[number].text[self._places[own[0], 1] : stop].strip())
        text = "".join(part + "，" * part[-1].isalnum() for part in parts[:-1]) + parts[-1]
        is_given = all(self._lines[n].pinyin for n in set(self._places[first:end, 0]))
        return Line(text, " ".join(filter(None, self._pinyin[first:end])) * is_given)

    def said_in(self, heard: Array) -> Line | None:
        share, first, end = self._stretch_near(heard, self._place - BEHIND, self._place + AHEAD)
        if share >= SAID or first != self._place:
            starts = [part * PART // 2 for part in self._search.likeliest(heard)]
            found = (self._stretch_near(heard, at - BEHIND, at + PART + BEHIND) for at in starts)
            share, first, end = min((share, first, end), *found)
            is_doubtful = first != self._place and PLAINLY_SAID <= share < SAID
            if share >= SAID or (is_doubtful and not self._stands_out(heard, first, end, starts)):
                return None
        self._place = end
        return self._text(first, end)
