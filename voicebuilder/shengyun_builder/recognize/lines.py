"""The lines that a recording might say, and which of them it does."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np

from shengyun.errors import TextError
from shengyun.runtime.analysis.phrases import Phrase
from shengyun_builder.analysis.spectra import fbank
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import with_whole_words
from shengyun_builder.corpus.transcript import read_transcript
from shengyun_builder.errors import UnusableError
from shengyun_builder.recognize.fit import (
    MAX_OF_RIVAL,
    PLAINLY_SAID,
    SAID,
    UNSAID,
    loss,
    mismatch,
    wording,
)
from shengyun_builder.recognize.network import hear
from shengyun_builder.recognize.search import Search
from shengyun_builder.text.script import Line

# A line is chosen only if any other that sounds different loses so many nats more.
MIN_LEAD = 25.0


def spoken_phrases(line: Line) -> list[Phrase]:
    """Nothing, if it cannot be read."""
    with suppress(TextError, UnusableError):
        phrases = read_transcript(line.text, line.pinyin.split() or None)
        return [with_whole_words(phrase) for phrase in phrases if phrase.syllables]
    return []


def is_unsaid(line: Line, standardised: Array) -> bool:
    return mismatch(hear(fbank(standardised)), wording(spoken_phrases(line))) >= UNSAID


class Lines:
    def __init__(self, lines: Sequence[Line]) -> None:
        self.lines, self.wordings = lines, [wording(spoken_phrases(line)) for line in lines]

    @cached_property
    def _search(self) -> Search:
        return Search(self.wordings)

    def said_in(self, heard: Array, expected: Iterable[int] = ()) -> int | None:
        """Of lines that sound the same, the earliest of those `expected` is chosen."""
        expected = tuple(expected)
        numbers = (*expected, *self._search.likeliest(heard))
        rivals: dict[bytes, int] = {}
        for number in (n for n in numbers if 0 <= n < len(self.lines)):
            rivals.setdefault(self.wordings[number].classes.tobytes(), number)
        ranked = sorted((loss(heard, self.wordings[n]), n) for n in rivals.values())
        (lowest, best), (second, _) = [*ranked, (np.inf, 0)][:2]
        limit = SAID if best in expected or lowest < MAX_OF_RIVAL * second else PLAINLY_SAID
        is_clear = second - lowest >= MIN_LEAD and mismatch(heard, self.wordings[best]) < limit
        return best if is_clear else None
