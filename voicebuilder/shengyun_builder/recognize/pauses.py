"""Cuts a long recording at its pauses, holding only a few seconds of it at a time."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from shengyun_builder.analysis.pitch import stretches
from shengyun_builder.common.arrays import Array
from shengyun_builder.corpus.sound import stream_speech

FRAMES_A_SECOND = 100
# In frames: a pause that ends a piece, the silence kept round one, and the bounds of its length.
PAUSE, MARGIN, SHORTEST, LONGEST = 30, 20, 100, 1500
MIN_CONTRAST = 12.0  # decibels between speech and its pauses
MAX_DEPTH = 32.0


class Segment(NamedTuple):
    start: float  # seconds
    samples: Array
    rate: int


def _next_piece(levels: Array, is_last: bool) -> tuple[int, int]:
    """The first frame and the end of the next speech. They are equal if there is none yet."""
    quiet, loud = np.percentile(levels, [5, 97])
    speaking = levels > max(loud - MAX_DEPTH, quiet + max(0.3 * (loud - quiet), MIN_CONTRAST / 2))
    sounds = [sound for sound in stretches(speaking) if sound[1] - sound[0] > 5]
    if not sounds or loud - quiet < MIN_CONTRAST:
        return (len(levels), len(levels)) if is_last else (len(levels) // 2, len(levels) // 2)
    first = max(sounds[0][0] - MARGIN, 0)
    if first > MARGIN and not is_last:
        return first, first
    for (_, end), following in zip(sounds, [*(s[0] for s in sounds[1:]), len(levels)], strict=True):
        if end - first > LONGEST:
            break
        if following - end >= PAUSE and (end - first >= SHORTEST or following - end >= 3 * PAUSE):
            return first, min(end + MARGIN, (end + following) // 2)
    if is_last and len(levels) - first <= LONGEST:
        return first, len(levels)
    middle = ndimage.uniform_filter1d(levels, MARGIN)[first + 2 * SHORTEST : first + LONGEST]
    return first, first + 2 * SHORTEST + int(middle.argmin())


def pieces(path: Path) -> Iterator[Segment]:
    held, taken, blocks = np.zeros(0, np.float32), 0, stream_speech(path)
    rate, is_last = 1, False
    while not is_last or len(held) >= MARGIN * rate // FRAMES_A_SECOND:
        if not is_last and len(held) * FRAMES_A_SECOND < (LONGEST + 4 * PAUSE) * rate:
            block, rate = next(blocks, (held[:0], rate))
            held, is_last = np.append(held, block), not len(block)
            continue
        hop = max(rate // FRAMES_A_SECOND, 1)
        frames = held[: len(held) // hop * hop].reshape(-1, hop)
        if not len(frames):
            return
        power = ndimage.uniform_filter1d(frames.var(axis=1), 3)
        first, end = _next_piece(10 * np.log10(np.abs(power) + 1e-12), is_last)
        if end > first:
            yield Segment(taken / rate + first * hop / rate, held[first * hop : end * hop], rate)
        held, taken = held[end * hop :], taken + end * hop
