"""Finds each target's candidates with the unit trees, and keeps those that cost least."""

import math

import numpy as np

from shengyun.context import NEXT, PARTNER, PHONE, PREVIOUS, WIDTH
from shengyun.core.phones import VOWEL
from shengyun.old_native.kernel import F32, I32, U8, entry, inlined, kernel
from shengyun.old_native.lanes import prefetch
from shengyun.prosody.targets import TARGET_DURATION, TARGET_WIDTH
from shengyun.selection.beam import BEAM, CHEAPEST, OFFERED
from shengyun.selection.costs import Context, context_cost, describe_context, prosody_cost
from shengyun.voice import layout
from shengyun.voice.layout import COUNT, KIND_WIDTH, NO_TREE, NODE_WIDTH, VALUE
from shengyun.voice.tree import descend
from shengyun.voice.units import sort_of, trait, unit_row

# A class with fewer units than this may lack the tone, so the phone's other classes compete.
FEWEST_IN_CLASS = 12


@kernel
def class_of(row: U8, part: int, traits: U8) -> int:
    if part == layout.FIRST_HALF:
        return trait(traits, row[PREVIOUS], layout.TRAIT_OFFSET)
    if part == layout.SECOND_HALF:
        return trait(traits, row[NEXT], layout.TRAIT_ONSET)
    is_vowel = sort_of(traits, row[PHONE]) == VOWEL
    return trait(traits, row[PARTNER], layout.TRAIT_MANNER if is_vowel else layout.TRAIT_MEDIAL)


@kernel
def part_at(index: int, parts: int) -> int:
    return parts - 1 + index % parts


@kernel
def speaker_of(row: U8, index: int, parts: int, kinds: I32) -> int:
    return int(kinds[(np.int64(row[PHONE]) * parts + index % parts) * KIND_WIDTH + layout.STAND_IN])


@kernel
def candidate_range(row: U8, kind: I32, unit_class: int, trees: I32, least: int) -> tuple[int, int]:
    """The first candidate's place in the unit order, and their number."""
    root = kind[layout.ROOTS + unit_class]
    if root == NO_TREE or trees[root * NODE_WIDTH + COUNT] < FEWEST_IN_CLASS:
        return kind[layout.FIRST_UNIT], kind[layout.UNIT_COUNT]
    node = descend(trees, root, row, least) * NODE_WIDTH
    return trees[node + VALUE], trees[node + COUNT]


@inlined
def offer(
    unit: int,
    row: U8,
    target: F32,
    wanted: tuple[float, Context],
    voice: tuple[F32, U8, U8],
    candidates: I32,
    costs: F32,
) -> None:
    """Put a unit in its place among the candidates, unless they are all taken by cheaper ones."""
    (settings, traits, units), place = voice, len(candidates) - 1
    described = unit_row(units, unit)
    cost = context_cost(row, described, wanted[1], settings)
    if candidates[place] >= 0 and cost >= costs[place]:
        return
    cost += prosody_cost(target, wanted[0], described, traits, settings)
    if candidates[place] >= 0 and cost >= costs[place]:
        return
    while place and (candidates[place - 1] < 0 or costs[place - 1] > cost):
        candidates[place], costs[place] = candidates[place - 1], costs[place - 1]
        place -= 1
    candidates[place], costs[place] = unit, cost


@kernel
def is_new(unit: int, phone: int, part: int, units: U8, candidates: I32) -> bool:
    if not 0 <= unit < len(units) // layout.UNIT_WIDTH:
        return False
    for candidate in candidates:
        if candidate == unit:
            return False
    described = unit_row(units, unit)
    return bool(described[layout.UNIT_PHONE] == phone and described[layout.PART] == part)


@entry
def preselect(
    rows: U8,
    targets: F32,
    settings: F32,
    traits: U8,
    units: U8,
    kinds: I32,
    trees: I32,
    order: I32,
    neighbours: F32,
    candidates: I32,
    costs: F32,
) -> int:
    """Give each unit's target up to BEAM candidates, cheapest first, padded with -1."""
    candidates[:] = -1
    count, voice = len(candidates) // BEAM, (settings, traits, units)
    parts = len(kinds) // KIND_WIDTH // (len(traits) // layout.TRAIT_WIDTH)
    # Forwards, and then backwards for the recorded neighbours on the other side.
    for turn in range(2 * count):
        index, step = (turn, 1) if turn < count else (2 * count - 1 - turn, -1)
        row, target = rows[index // parts * WIDTH :], targets[index // parts * TARGET_WIDTH :]
        best, lowest = candidates[index * BEAM : (index + 1) * BEAM], costs[index * BEAM :]
        part = part_at(index, parts)
        wanted = (
            math.log(target[TARGET_DURATION]),
            describe_context(row, part, neighbours, traits, settings),
        )
        speaker = speaker_of(row, index, parts, kinds)
        if step > 0:
            kind = kinds[(speaker * parts + index % parts) * KIND_WIDTH :]
            least = int(settings[layout.PRESELECTED])
            first, size = candidate_range(row, kind, class_of(row, part, traits), trees, least)
            for unit in order[first : first + size]:
                prefetch(units, unit * layout.UNIT_WIDTH)
            for unit in order[first : first + size]:
                offer(unit, row, target, wanted, voice, best[:CHEAPEST], lowest)
        room = OFFERED if 0 <= index - step < count else 0
        for unit in candidates[max(index - step, 0) * BEAM :][:CHEAPEST]:
            if room and unit >= 0 and is_new(unit + step, speaker, part, units, best):
                offer(unit + step, row, target, wanted, voice, best, lowest)
                room -= 1
    return 0
