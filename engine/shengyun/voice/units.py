"""Reads the pack's unit tables from kernels."""

import numpy as np

from shengyun.old_native.kernel import I32, U8, kernel
from shengyun.old_native.lanes import rest
from shengyun.voice.layout import (
    EDGE_WIDTH,
    RUN_UNIT,
    RUN_WIDTH,
    TRAIT_SORT,
    TRAIT_WIDTH,
    UNIT_WIDTH,
    UNVOICED_STEP,
)


@kernel
def unit_row(units: U8, unit: int) -> U8:
    return rest(units, unit * UNIT_WIDTH)


@kernel
def edge_row(edges: U8, edge: int) -> U8:
    return rest(edges, edge * EDGE_WIDTH)


@kernel
def trait(traits: U8, phone: int, column: int) -> int:
    return int(traits[np.uint64(phone * TRAIT_WIDTH + column)])


@kernel
def sort_of(traits: U8, phone: int) -> int:
    return trait(traits, phone, TRAIT_SORT)


@kernel
def run_of(runs: I32, unit: int) -> int:
    """A unit's first edge is its own number plus this one; its last edge is the next."""
    low, left = 0, len(runs) // RUN_WIDTH
    while left > 1:
        half = left >> 1
        # With no branch to mispredict, many searches overlap.
        first = int(np.int64(runs[np.uint64((low + half) * RUN_WIDTH + RUN_UNIT)]))
        low += half & (first - unit - 1) >> 63
        left -= half
    return low


@kernel
def mark_step(mark: int) -> int:
    return int(mark) if mark else UNVOICED_STEP


@kernel
def span_of(marks: U8) -> int:
    samples = 0
    for mark in marks:
        samples += mark_step(mark)
    return samples
