"""Pitch-synchronous overlap-add."""

import numpy as np

from shengyun.audio.scratch import FLAGS, GAIN, GRAIN_WIDTH, JOINS, PERIOD, SOURCE, TIME, UNIT_GAIN
from shengyun.native.kernel import F32, I16, I32, entry, kernel

STEPS = 1024
RISE = (0.5 - 0.5 * np.cos(np.pi * np.arange(STEPS + 1) / STEPS)).astype(np.float32)


@kernel
def add_falling(source: I16, gain: float, output: F32) -> None:
    stride = (STEPS << 16) // len(output)
    for at in range(len(output)):
        output[at] += np.float32(gain) * RISE[STEPS - (at * stride >> 16)] * np.float32(source[at])


@kernel
def add_rising(source: I16, gain: float, output: F32) -> None:
    stride = (STEPS << 16) // len(output)
    for at in range(len(output)):
        output[at] += np.float32(gain) * RISE[at * stride >> 16] * np.float32(source[at])


@kernel
def add_between(
    source: I16, left: I32, right: I32, left_gain: float, right_gain: float, output: F32
) -> None:
    """Two grains' shares of the time between them. No window reaches a second pitch pulse."""
    gap = right[TIME] - left[TIME]
    falling = min(gap, left[PERIOD])
    rising = min(gap, right[PERIOD] if right[FLAGS] & JOINS else left[PERIOD])
    add_falling(source[left[SOURCE] :], left_gain, output[left[TIME] : left[TIME] + falling])
    add_rising(
        source[right[SOURCE] - rising :], right_gain, output[right[TIME] - rising : right[TIME]]
    )


@entry
def overlap_add(source: I16, grains: I32, output: F32) -> int:
    """Add the grains into the zeroed `output`."""
    for at in range(0, len(grains) - GRAIN_WIDTH, GRAIN_WIDTH):
        left, right = grains[at:], grains[at + GRAIN_WIDTH :]
        add_between(source, left, right, left[GAIN] / UNIT_GAIN, right[GAIN] / UNIT_GAIN, output)
    return 0
