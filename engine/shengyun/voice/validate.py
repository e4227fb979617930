"""Checks every index and number in a pack that a kernel will trust."""

import numpy as np

from shengyun import context
from shengyun.native.kernel import F32, I32, U8, entry, kernel
from shengyun.phones import PHONES
from shengyun.voice import layout
from shengyun.voice.layout import COLUMN, COUNT, NODE_WIDTH, PHONE_WIDTH, PLACE_WIDTH, VALUE
from shengyun.voice.units import span_of, unit_marks, unit_row

PHONE_COUNT = len(PHONES)
SETTINGS, TEMPLATES, DURATIONS, DURATION_TREE, PHONE_TABLE, TREES, UNITS, PLACES, MARKS = range(
    1, 10
)


@kernel
def all_within(values: F32, lowest: float, highest: float) -> bool:
    for value in values:  # noqa: SIM110
        if not lowest <= value <= highest:
            return False
    return True


@kernel
def is_tree(nodes: I32) -> bool:
    """Children come after their parent, so every walk ends."""
    count = len(nodes) // NODE_WIDTH
    for node in range(count):
        column, no = nodes[node * NODE_WIDTH + COLUMN], nodes[node * NODE_WIDTH + layout.NO]
        if column != layout.LEAF and not (0 <= column < context.SYLLABLE and node + 1 < no < count):
            return False
    return True


@kernel
def is_range(first: int, count: int, total: int) -> bool:
    return bool(first >= 0 and count > 0 and np.int64(first) + count <= total)


@kernel
def phones_are_sound(table: I32, node_count: int, unit_count: int) -> bool:
    for phone in range(1, PHONE_COUNT):
        stand_in = table[phone * PHONE_WIDTH + layout.STAND_IN]
        if not 0 < stand_in < PHONE_COUNT:
            return False
        row = table[stand_in * PHONE_WIDTH : (stand_in + 1) * PHONE_WIDTH]
        if not is_range(row[layout.FIRST_UNIT], row[layout.UNIT_COUNT], unit_count):
            return False
        for root in row[layout.ROOTS :]:
            if not layout.NO_TREE <= root < node_count:
                return False
    return True


@kernel
def place_is_sound(units: U8, places: I32, marks: U8, frames: int, unit: int) -> bool:
    place = places[unit * PLACE_WIDTH :]
    if not is_range(place[layout.FIRST_MARK], unit_row(units, unit)[layout.MARK_COUNT], len(marks)):
        return False
    end = np.int64(place[layout.OFFSET]) + span_of(unit_marks(units, places, marks, unit))
    needed = int(end + layout.GSM_FRAME - 1) // layout.GSM_FRAME
    fits = place[layout.OFFSET] >= 0 and needed <= layout.MAX_RUN_FRAMES
    return bool(fits and is_range(place[layout.RUN], needed, frames))


@entry
def find_fault(
    settings: F32,
    templates: F32,
    durations: F32,
    duration_tree: I32,
    phone_table: I32,
    trees: I32,
    units: U8,
    places: I32,
    marks: U8,
    frames: int,
) -> int:
    """The number of a section that is at fault, or 0."""
    unit_count = len(units) // layout.UNIT_WIDTH
    if not (all_within(settings, 0, 1e5) and 0.5 <= settings[layout.PACE] <= 2):
        return SETTINGS
    if not all_within(templates, -200, 200):
        return TEMPLATES
    if not all_within(durations, 0, 1e5):
        return DURATIONS
    if not is_tree(duration_tree):
        return DURATION_TREE
    if not is_tree(trees):
        return TREES
    for at in range(0, len(trees), NODE_WIDTH):
        if not is_range(trees[at + VALUE], trees[at + COUNT], unit_count):
            return TREES
    if not phones_are_sound(phone_table, len(trees) // NODE_WIDTH, unit_count):
        return PHONE_TABLE
    for mark in marks:
        if 0 < mark < layout.MIN_PERIOD:
            return MARKS
    if len(places) != unit_count * PLACE_WIDTH:
        return PLACES
    for unit in range(unit_count):
        for column in range(layout.CONTEXT_COLUMNS):
            if unit_row(units, unit)[column] >= PHONE_COUNT:
                return UNITS
        if not place_is_sound(units, places, marks, frames, unit):
            return PLACES
    return 0
