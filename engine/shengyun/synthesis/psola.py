"""Pitch-synchronous overlap-add."""

import numpy as np

from shengyun.old_native.kernel import F32, I16, I32, entry, kernel
from shengyun.old_native.lanes import LANES, Lanes, floats, least, load, store
from shengyun.synthesis.scratch import (
    FLAGS,
    FRACTION,
    FRACTIONS,
    GAIN,
    GRAIN_WIDTH,
    JOINS,
    PERIOD,
    SOURCE,
    TIME,
    UNIT_GAIN,
)

TAPS = 6
_OFFSETS = np.arange(TAPS) - TAPS // 2 + np.arange(FRACTIONS)[:, None] / FRACTIONS
_WINDOWED = np.sinc(_OFFSETS) * np.cos(np.pi * _OFFSETS / (TAPS + 1)) ** 2
DELAYS = (_WINDOWED / _WINDOWED.sum(axis=1, keepdims=True)).astype(np.float32)
COUNTING = np.arange(LANES, dtype=np.float32)
# Loaded from LANES - n, this keeps the first n lanes.
FIRST_FEW = np.repeat(np.array([1, 0], np.float32), LANES)


@kernel
def rise(share: Lanes) -> Lanes:
    """A cubic that is within 0.01 of half a Hann window."""
    share = least(share, floats(1))
    return share * share * (floats(3) - share - share)


@kernel
def first_few(count: int) -> Lanes:
    return load(FIRST_FEW, LANES - min(count, LANES))


@kernel
def add_half(
    source: I16,
    grain: I32,
    gain: float,
    length: int,
    work: F32,
    output: F32,
    time: int,
    fraction: int,
) -> None:
    """Add a grain's `length` samples from `time` on, fading out, or if it is negative, those up to
    `time`, fading in. They are delayed by a fraction of a sample."""
    count, back = abs(length), min(length, 0)
    start, time = grain[SOURCE] + back - TAPS // 2, time + back
    for at in range(0, count + TAPS - 1, LANES):
        store(work, at, floats(load(source, start + at)))
    taps, scale = DELAYS[fraction], floats(gain * grain[GAIN] / UNIT_GAIN)
    t0, t1, t2 = floats(taps[0]), floats(taps[1]), floats(taps[2])
    t3, t4, t5 = floats(taps[3]), floats(taps[4]), floats(taps[5])
    step = np.float32(-1 / length)
    share, stride = floats(length > 0) + load(COUNTING, 0) * floats(step), floats(LANES * step)
    for at in range(0, count, LANES):
        value = load(work, at + TAPS // 2)
        if fraction:
            early = t0 * load(work, at) + t1 * load(work, at + 1) + t2 * load(work, at + 2)
            value = early + (t3 * value + t4 * load(work, at + 4) + t5 * load(work, at + 5))
        window = rise(share) * scale * first_few(count - at)
        store(output, time + at, load(output, time + at) + window * value)
        share = share + stride


@kernel
def add_between(
    source: I16, left: I32, right: I32, shares: tuple[float, float], work: F32, output: F32
) -> None:
    """Two grains' shares of the time between them. No window reaches a second pitch pulse."""
    gap = right[TIME] - left[TIME]
    falling = min(gap, left[PERIOD])
    rising = min(gap, right[PERIOD] if right[FLAGS] & JOINS else left[PERIOD])
    add_half(source, left, shares[0], falling, work, output, left[TIME], left[FRACTION])
    add_half(source, right, shares[1], -rising, work, output, right[TIME], right[FRACTION])


@entry
def overlap_add(source: I16, grains: I32, work: F32, output: F32) -> int:
    """Add the grains into the zeroed `output`, which has SPARE samples after the last."""
    for at in range(0, len(grains) - GRAIN_WIDTH, GRAIN_WIDTH):
        add_between(source, grains[at:], grains[at + GRAIN_WIDTH :], (1.0, 1.0), work, output)
    return 0
