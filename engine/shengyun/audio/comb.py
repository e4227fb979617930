"""A post-filter for GSM's noise, which lies between the harmonics and differs in every period.

Each pitch period is averaged with its neighbours, where they are much like it.
"""

import math

import numpy as np

from shengyun.audio.psola import RISE, STEPS
from shengyun.native.kernel import F32, I16, I32, U8, entry, kernel
from shengyun.voice.layout import COMB
from shengyun.voice.units import are_neighbours, mark_step, unit_marks

LEAST_CORRELATION = 0.7
REACH = 1  # samples by which a mark may be off


@kernel
def product(source: I16, ours: int, theirs: int, length: int) -> int:
    left, right, total = source[ours : ours + length], source[theirs : theirs + length], 0
    for at in range(length):
        total += left[at] * right[at]
    return total


@kernel
def best_match(source: I16, start: int, length: int, energy: int, lag: int) -> tuple[int, float]:
    """The nearby lag that fits best, and the gain that levels it; 0 if it does not fit."""
    best, highest = lag, 0
    for nearby in range(lag - REACH, lag + REACH + 1):
        cross = product(source, start, start + nearby, length)
        if cross > highest:
            best, highest = nearby, cross
    theirs = product(source, start + best, start + best, length) + 1.0
    fits = highest > LEAST_CORRELATION * math.sqrt(energy * theirs)
    return best, min(math.sqrt(energy / theirs), 2.0) if fits else 0.0


@kernel
def smooth_period(
    source: I16, mark: int, before: int, after: int, earlier: float, later: float, output: I16
) -> None:
    """`earlier` and `later` weigh the neighbours of the grain around `mark`."""
    start, length = mark - before, before + after
    energy = product(source, start, start, length)
    back, back_gain = best_match(source, start, length, energy, -before)
    ahead, ahead_gain = best_match(source, start, length, energy, after)
    earlier, later = earlier * (back_gain > 0), later * (ahead_gain > 0)
    total = 1 + earlier + later
    past, future = np.float32(earlier * back_gain / total), np.float32(later * ahead_gain / total)
    own = np.float32(1 / total - 1)
    for first, count, phase, direction in ((start, before, 0, 1), (mark, after, STEPS, -1)):
        here, behind, beyond = source[first:], source[first + back :], source[first + ahead :]
        target, stride = output[first:], (STEPS << 16) // count
        for at in range(count):
            change = own * here[at] + past * behind[at] + future * beyond[at]
            weight = RISE[np.uint64(phase + direction * (at * stride >> 16))]
            target[at] = min(max(target[at] + np.int32(weight * change), -32768), 32767)


@entry
def comb(
    chosen: I32,
    units: U8,
    places: I32,
    marks: U8,
    settings: F32,
    starts: I32,
    source: I16,
    output: I16,
) -> int:
    """`output` comes in as a copy of `source`."""
    weight, before = float(settings[COMB]), 0
    for index, unit in enumerate(chosen):
        if index and not are_neighbours(units, places, chosen[index - 1], unit):
            before = 0
        goes_on = index + 1 < len(chosen) and are_neighbours(units, places, unit, chosen[index + 1])
        own, position = unit_marks(units, places, marks, unit), int(starts[index])
        for number, mark in enumerate(own):
            after = mark_step(mark)
            if mark:
                later = weight if goes_on or number + 1 < len(own) else 0.0
                earlier = weight if before else 0.0
                smooth_period(source, position, before or after, after, earlier, later, output)
            position, before = position + after, after
    return 0
