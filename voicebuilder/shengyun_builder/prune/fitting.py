"""Searches a pruning method's threshold for the largest result that fits."""

from collections.abc import Callable

from shengyun_builder.common.arrays import Array

STEPS = 14


def largest_fitting(
    keep: Callable[[float], Array],
    fits: Callable[[Array], bool],
    smallest: Array,
) -> Array:
    """`keep` gives more units as its argument goes from 0 to 1."""
    low, high, best = 0.0, 1.0, smallest
    for _ in range(STEPS):
        kept = keep((low + high) / 2)
        if fits(kept):
            low, best = (low + high) / 2, kept
        else:
            high = (low + high) / 2
    return best
