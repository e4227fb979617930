"""Reads the pack's unit tables from kernels."""

from shengyun.native.kernel import I32, U8, kernel
from shengyun.voice.layout import (
    DECAY_MARKS,
    FIRST_MARK,
    MARK_COUNT,
    ONSET_MARKS,
    PLACE_WIDTH,
    RUN,
    UNIT_WIDTH,
    UNVOICED_STEP,
)


@kernel
def unit_row(units: U8, unit: int) -> U8:
    return units[unit * UNIT_WIDTH : (unit + 1) * UNIT_WIDTH]


@kernel
def unit_marks(units: U8, places: I32, marks: U8, unit: int) -> U8:
    first = places[unit * PLACE_WIDTH + FIRST_MARK]
    return marks[first : first + units[unit * UNIT_WIDTH + MARK_COUNT]]


@kernel
def mark_step(mark: int) -> int:
    return int(mark) if mark else UNVOICED_STEP


@kernel
def span_of(marks: U8) -> int:
    samples = 0
    for mark in marks:
        samples += mark_step(mark)
    return samples


@kernel
def are_neighbours(units: U8, places: I32, left: int, right: int) -> bool:
    """Whether `right` follows `left` in one stored run, so that their join is free."""
    ours, theirs = left * PLACE_WIDTH, right * PLACE_WIDTH
    following = places[ours + FIRST_MARK] + units[left * UNIT_WIDTH + MARK_COUNT]
    return bool(
        places[ours + RUN] == places[theirs + RUN] and places[theirs + FIRST_MARK] == following
    )


@kernel
def contour_place(unit: U8, mark: int) -> float:
    """How far along the unit's contour a mark is, from 0 to 1."""
    onset = float(unit[ONSET_MARKS])
    length = max(float(unit[MARK_COUNT]) - onset - float(unit[DECAY_MARKS]), 1.0)
    return min(max((mark - onset) / length, 0.0), 1.0)
