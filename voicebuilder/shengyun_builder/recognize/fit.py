"""How well a text explains what the model heard, beside texts that have nothing to do with it."""

from functools import cache
from typing import NamedTuple

import numpy as np

from shengyun.runtime.analysis.phrases import Phrase
from shengyun_builder.bridge.columns import PHONE, SYLLABLE
from shengyun_builder.common.arrays import Array, compiled
from shengyun_builder.common.context_rows import context_rows
from shengyun_builder.corpus.transcript import read_transcript
from shengyun_builder.recognize.network import THIRDS
from shengyun_builder.text.script import reading_lines

WORST_FRAME = -9.0
DECOYS = 3
# The right text loses far less than a decoy does. Between these shares, neither is certain.
SAID, UNSAID = 0.58, 0.8
# Of thousands of texts, some wrong one fits as well as SAID. So one that was searched for must
# fit plainly, or lose far less than its nearest rival.
PLAINLY_SAID, MAX_OF_RIVAL = 0.3, 0.6
NO_CUT = 1e9


class Wording(NamedTuple):
    """The classes that a text passes through. A silence, which may be skipped, parts syllables."""

    classes: Array
    gaps: Array  # where those silences are, from the one before the first syllable

    def syllables(self, first: int, end: int) -> "Wording":
        start = self.gaps[first]
        return Wording(self.classes[start : self.gaps[end] + 1], self.gaps[first : end + 1] - start)

    def phones(self) -> Array:
        return np.asarray(self.classes[self.classes > 0][::THIRDS] // THIRDS)


def wording(phrases: list[Phrase]) -> Wording:
    """An English word counts as one syllable, as it does in `with_whole_words`."""
    classes = [0]
    for rows in map(context_rows, phrases):
        ends = np.diff(rows[:, SYLLABLE].astype(int), append=-1) != 0
        for phone, is_last in zip(rows[:, PHONE].tolist(), ends, strict=True):
            classes += [*range(phone * THIRDS, (phone + 1) * THIRDS), *[0] * int(is_last)]
    found = np.array(classes, np.int16)
    return Wording(found, np.flatnonzero(found == 0))


@compiled
def _search(heard: Array, classes: Array, entries: Array, exits: Array) -> tuple[float, int, int]:
    """The least loss, and the links that its path starts and ends at, each at a given cost."""
    losses, starts = entries.copy(), np.arange(len(classes))
    for frame in range(len(heard)):
        for link in range(len(classes) - 1, -1, -1):
            source = link
            if link and losses[link - 1] < losses[source]:
                source = link - 1
            if link > 1 and classes[link - 1] == 0 and losses[link - 2] < losses[source]:
                source = link - 2
            losses[link] = losses[source] - max(heard[frame, classes[link]], WORST_FRAME)
            starts[link] = starts[source]
    end = (losses + exits).argmin()
    return losses[end], starts[end], int(end)


def _search_gaps(
    heard: Array, text: Wording, entries: Array, exits: Array
) -> tuple[float, int, int]:
    costs = np.full((2, len(text.classes)), NO_CUT)
    costs[:, text.gaps] = entries, exits
    loss, start, end = _search(heard, text.classes, *costs)
    first, last = np.searchsorted(text.gaps, [start, end])
    return loss + costs[1, end] * (costs[1, end] == NO_CUT), int(first), int(last)


def loss(heard: Array, text: Wording) -> float:
    only_first = np.where(np.arange(len(text.gaps)), NO_CUT, 0)
    return _search_gaps(heard, text, only_first, only_first[::-1])[0]


def best_stretch(heard: Array, text: Wording, entries: Array, exits: Array) -> tuple[int, int]:
    """Gives the first syllable that was most likely said, and the one after the last.

    `entries` and `exits` are the costs of beginning and of ending at each gap.
    """
    return _search_gaps(heard, text, entries, exits)[1:]


@cache
def _decoys() -> Wording:
    return wording([p for line in reading_lines()[:80] for p in read_transcript(line.text)])


def mismatch(heard: Array, text: Wording) -> float:
    """About 1 for a text that was not said, and under SAID for one that was, whoever spoke."""
    decoys, own = _decoys(), loss(heard, text)
    if own >= NO_CUT:
        return np.inf
    losses = []
    for first in range(0, DECOYS * 37, 37):
        end = np.searchsorted(decoys.gaps, decoys.gaps[first] + len(text.classes), "right") - 1
        losses.append(loss(heard, decoys.syllables(first, max(int(end), first + 1))))
    usual = np.median(losses)
    return float(own / (usual + 1)) if usual < NO_CUT else np.inf
