"""Smooths the spectrum across a voiced join: periods near it take on some of the other side."""

from shengyun.old_native.kernel import F32, I16, I32, entry, kernel
from shengyun.synthesis.psola import add_half
from shengyun.synthesis.scratch import (
    FLAGS,
    FRACTION,
    GRAIN_WIDTH,
    JOINS,
    PERIOD,
    SONORANT,
    TIME,
)
from shengyun.voice.layout import BLEND


@kernel
def add_period(
    source: I16, period: I32, gain: float, grains: I32, at: int, work: F32, output: F32
) -> None:
    """Add one grain's sound at the time of another."""
    time, fraction = grains[at + TIME], grains[at + FRACTION]
    rising = min(time - grains[at - GRAIN_WIDTH + TIME], period[PERIOD])
    falling = min(grains[at + GRAIN_WIDTH + TIME] - time, period[PERIOD])
    add_half(source, period, gain, -rising, work, output, time, fraction)
    add_half(source, period, gain, falling, work, output, time, fraction)


@entry
def blend_joins(source: I16, grains: I32, settings: F32, rate: int, work: F32, output: F32) -> int:
    """Adds to `output` a share of the difference between the two periods that meet."""
    reach = settings[BLEND] * rate
    for join in range(2 * GRAIN_WIDTH, len(grains) - GRAIN_WIDTH, GRAIN_WIDTH):
        left, right = grains[join - GRAIN_WIDTH :], grains[join:]
        if not (right[FLAGS] & JOINS and left[FLAGS] & right[FLAGS] & SONORANT):
            continue
        middle = (left[TIME] + right[TIME]) / 2
        for step, at in ((GRAIN_WIDTH, join), (-GRAIN_WIDTH, join - GRAIN_WIDTH)):
            while grains[at + FLAGS] & SONORANT and abs(grains[at + TIME] - middle) < reach:
                share = 0.5 * (1 - abs(grains[at + TIME] - middle) / reach)
                add_period(source, left, share if step > 0 else -share, grains, at, work, output)
                add_period(source, right, -share if step > 0 else share, grains, at, work, output)
                at += step
    return 0
