"""Lays the units' pitch periods out in time, at their new pitch and length."""

import math

import numpy as np

from shengyun.codec.fetch import follows, piece_marks, piece_unit
from shengyun.codec.plan import PIECE_START, PIECE_WIDTH
from shengyun.core import phones
from shengyun.old_native.kernel import F32, I16, I32, U8, entry, kernel
from shengyun.old_native.lanes import LANES, floats, load, store, total
from shengyun.synthesis.changes import SEMITONE, along, clamp, contour_place
from shengyun.synthesis.psola import first_few
from shengyun.synthesis.scratch import (
    CHANGE_WIDTH,
    FLAGS,
    FRACTION,
    FRACTIONS,
    GAIN,
    GAINS,
    GRAIN_COUNT,
    GRAIN_WIDTH,
    JOINS,
    PERIOD,
    SHIFTS,
    SONORANT,
    SOURCE,
    TIME,
    UNIT_GAIN,
    VOICED,
)
from shengyun.voice.layout import FIRST_HALF, PART, UNIT_PHONE, UNVOICED_STEP
from shengyun.voice.units import mark_step, sort_of

DECIBEL = math.log(10) / 20
BURST_MARKS = 3  # at the end of a stop, never repeated or dropped
SETTLING_GRAINS = 6
EDGE = UNVOICED_STEP  # samples of fade before the first grain
SHORTEST_STEP, LONGEST_STEP = 12.0, 500.0


@kernel
def source_mark(grain: int, grains: int, marks: int, kept: int) -> int:
    """Which mark a grain repeats; the last `kept` map one to one."""
    kept = max(min(kept, grains - 1, marks - 1), 0)
    if grain >= grains - kept:
        return marks - (grains - grain)
    return (2 * grain + 1) * (marks - kept) // (2 * (grains - kept))


@kernel
def best_lag(source: I16, ending: int, starting: int, period: int, work: F32) -> int:
    """The shift of `starting` that makes the period before it most like that before `ending`."""
    best, highest = 0, 0.0
    first, energy = starting - period - period // 2, 1.0
    ours, theirs = work, work[period + LANES :]
    for at in range(0, period, LANES):
        store(ours, at, floats(load(source, ending - period + at)) * first_few(period - at))
    for at in range(0, 2 * period + LANES, LANES):
        store(theirs, at, floats(load(source, first + at)))
    for at in range(period):
        energy += np.float64(theirs[at]) ** 2
    for offset in range(2 * (period // 2) + 1):
        lag, products = offset - period // 2, floats(0)
        for at in range(0, period, LANES):
            products = products + load(ours, at) * load(theirs, offset + at)
        cross = total(products)
        score = cross / math.sqrt(energy) * (1 - 0.5 * abs(lag) / period)
        if score > highest:
            best, highest = lag, score
        energy += np.float64(theirs[offset + period]) ** 2 - np.float64(theirs[offset]) ** 2
    return best


@kernel
def lay_unit(
    marks: U8, start: int, unit: U8, sort: int, change: F32, time: float, grains: I32
) -> float:
    """Returns the time after the unit."""
    count, mark, position, previous = int(change[GRAIN_COUNT]), 0, start, -1
    kept = BURST_MARKS if sort == phones.STOP and unit[PART] != FIRST_HALF else 0
    voiced = VOICED | SONORANT if sort >= phones.SONORANT else VOICED
    for index in range(count):
        wanted = source_mark(index, count, len(marks), kept)
        while mark < wanted:
            position += mark_step(marks[mark])
            mark += 1
        grain, place = grains[index * GRAIN_WIDTH :], mark / len(marks)
        if not marks[mark]:
            time = float(int(time + 0.5))
        grain[SOURCE] = position
        grain[TIME], grain[FRACTION] = divmod(int(time * FRACTIONS + 0.5), FRACTIONS)
        grain[PERIOD], grain[FLAGS] = mark_step(marks[mark]), voiced if marks[mark] else 0
        grain[GAIN] = int(
            UNIT_GAIN * math.exp(DECIBEL * clamp(along(change[GAINS:], place), 40)) + 0.5
        )
        step = float(grain[PERIOD])
        if marks[mark]:
            step *= math.exp(-SEMITONE * along(change[SHIFTS:], contour_place(unit, mark)))
        elif mark == previous:
            # Noise repeated exactly would buzz.
            grain[SOURCE] -= (index * index * 37 + start) % UNVOICED_STEP
        time += min(max(step, SHORTEST_STEP), LONGEST_STEP)
        previous = mark
    return time


@kernel
def match_phase(source: I16, grains: I32, first: int, count: int, work: F32) -> None:
    before, after = grains[(first - 1) * GRAIN_WIDTH :], grains[first * GRAIN_WIDTH :]
    if before[FLAGS] & after[FLAGS] & VOICED:
        period = min(before[PERIOD], after[PERIOD])
        lag = best_lag(source, before[SOURCE] + before[PERIOD], after[SOURCE], period, work)
        settling = min(SETTLING_GRAINS, count - 1)
        for index in range(settling):
            after[index * GRAIN_WIDTH + SOURCE] += int(lag * (settling - index) / settling)
    after[FLAGS] |= JOINS


@entry
def lay_grains(
    pieces: I32,
    traits: U8,
    units: U8,
    marks: U8,
    source: I16,
    changes: F32,
    work: F32,
    grains: I32,
    times: I32,
) -> int:
    """Fill the zeroed `grains`, which has room for a silent one at each end, and `times`, when
    each unit starts and the last ends. Returns the length of the output."""
    time, laid, count = float(EDGE), 1, len(pieces) // PIECE_WIDTH
    starts = pieces[PIECE_START::PIECE_WIDTH]
    grains[SOURCE], grains[PERIOD] = starts[0] - EDGE, EDGE
    for index in range(count):
        change, own_marks = changes[index * CHANGE_WIDTH :], piece_marks(pieces, marks, index)
        row, own_grains = piece_unit(pieces, units, index), grains[laid * GRAIN_WIDTH :]
        times[index] = int(time + 0.5)
        sort = sort_of(traits, row[UNIT_PHONE])
        time = lay_unit(own_marks, starts[index], row, sort, change, time, own_grains)
        if index and not follows(pieces, index):
            match_phase(source, grains, laid, int(change[GRAIN_COUNT]), work)
        laid += int(change[GRAIN_COUNT])
    last = grains[laid * GRAIN_WIDTH :]
    last[SOURCE], last[PERIOD] = starts[0], EDGE
    last[TIME] = times[count] = int(time + 0.5)
    return int(last[TIME])
