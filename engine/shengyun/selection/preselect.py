"""Finds each target's candidates with the unit trees, and keeps those that cost least."""

import numpy as np

from shengyun import phones
from shengyun.context import PARTNER, PHONE, WIDTH
from shengyun.native.kernel import F32, I32, U8, entry, kernel
from shengyun.phones import FIRST_FINAL
from shengyun.prosody.targets import TARGET_WIDTH
from shengyun.selection.beam import BEAM
from shengyun.selection.costs import context_cost, log_target_duration, prosody_cost
from shengyun.voice import layout
from shengyun.voice.layout import COUNT, NO_TREE, NODE_WIDTH, PHONE_WIDTH, VALUE
from shengyun.voice.tree import descend
from shengyun.voice.units import unit_row

MANNER, MEDIAL = np.array(phones.MANNER), np.array(phones.MEDIAL)
# A class with fewer units than this may lack the tone, so the phone's other classes compete.
FEWEST_IN_CLASS = 12


@kernel
def candidate_range(row: U8, phone_table: I32, trees: I32, least: int) -> tuple[int, int]:
    """The first candidate and their number: units are stored in the order of their trees."""
    at = phone_table[np.int64(row[PHONE]) * PHONE_WIDTH + layout.STAND_IN] * PHONE_WIDTH
    unit_class = MANNER[row[PARTNER]] if row[PHONE] >= FIRST_FINAL else MEDIAL[row[PARTNER]]
    root = phone_table[at + layout.ROOTS + unit_class]
    if root == NO_TREE or trees[root * NODE_WIDTH + COUNT] < FEWEST_IN_CLASS:
        return phone_table[at + layout.FIRST_UNIT], phone_table[at + layout.UNIT_COUNT]
    node = descend(trees, root, row, least) * NODE_WIDTH
    return trees[node + VALUE], trees[node + COUNT]


@kernel
def insert(candidates: I32, costs: F32, unit: int, cost: float) -> None:
    place = BEAM - 1
    while place and (candidates[place - 1] < 0 or costs[place - 1] > cost):
        candidates[place], costs[place] = candidates[place - 1], costs[place - 1]
        place -= 1
    candidates[place], costs[place] = unit, cost


@entry
def preselect(
    rows: U8,
    targets: F32,
    settings: F32,
    phone_table: I32,
    trees: I32,
    units: U8,
    candidates: I32,
    costs: F32,
) -> int:
    """Give each target up to BEAM candidates, cheapest first, padded with -1."""
    candidates[:] = -1
    for index in range(len(rows) // WIDTH):
        row = rows[index * WIDTH : (index + 1) * WIDTH]
        target = targets[index * TARGET_WIDTH : (index + 1) * TARGET_WIDTH]
        best, lowest = candidates[index * BEAM :], costs[index * BEAM :]
        log_duration = log_target_duration(target)
        first, count = candidate_range(row, phone_table, trees, int(settings[layout.PRESELECTED]))
        for unit in range(first, first + count):
            described = unit_row(units, unit)
            cost = context_cost(row, described, settings)
            if best[BEAM - 1] < 0 or cost < lowest[BEAM - 1]:
                cost += prosody_cost(target, log_duration, described, settings)
                if best[BEAM - 1] < 0 or cost < lowest[BEAM - 1]:
                    insert(best, lowest, unit, cost)
    return 0
