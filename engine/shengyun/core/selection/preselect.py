"""Finds each target's candidates with the unit trees, and keeps those that cost least."""

from shengyun.core.formats.voice.layout import FIRST_HALF, NO_TREE, SECOND_HALF, WHOLE
from shengyun.core.formats.voice.records import Voice
from shengyun.core.phonology.phones import VOWEL
from shengyun.core.prosody.context import Context, columns_of, walk_tree
from shengyun.core.prosody.targets import Target
from shengyun.core.selection.target_cost import (
    UnitTarget,
    context_cost,
    fill_neighbour_costs,
    make_unit_target,
    prosody_cost,
)
from shengyun.native.kernel import Record, Span, f32, i32, kernel, local, prefetch, room, u8

BEST_CANDIDATES = 10  # candidates that are kept for their target cost alone
NEIGHBOUR_CANDIDATES = (
    3  # more for each adjacent target: units that were recorded beside its candidates
)
BEAM_WIDTH = BEST_CANDIDATES + 2 * NEIGHBOUR_CANDIDATES
# A class with fewer units than this may lack the tone, so the phone's other classes compete.
MIN_CLASS_UNITS = 12


class Candidates(Record):
    """The candidate units for one part of a phone, in order of target cost."""

    filled: int
    units: Span[i32] = room(BEAM_WIDTH)
    costs: Span[f32] = room(BEAM_WIDTH)  # target costs; after the search, those of the best paths
    back_pointers: Span[u8] = room(
        BEAM_WIDTH
    )  # the previous target's candidate on each of those paths


@kernel
def part_at(voice: Voice, candidates: int) -> int:
    """Returns which part of its phone the unit at an index is: WHOLE, FIRST_HALF or SECOND_HALF."""
    return WHOLE if voice.parts == 1 else FIRST_HALF + candidates % 2


@kernel
def _substitute_phone(unit_target: UnitTarget) -> int:
    """Returns the phone whose units are used: the wanted one, unless the voice lacks it."""
    voice = unit_target.voice
    return voice.kinds[
        unit_target.row.phone * voice.parts + (unit_target.part == SECOND_HALF)
    ].stand_in


@kernel
def _class_of(unit_target: UnitTarget) -> int:
    """Returns the class of the neighbouring phone, which chooses among the phone's unit trees."""
    row, traits = unit_target.row, unit_target.voice.traits
    if unit_target.part == FIRST_HALF:
        return traits[row.previous].offset
    if unit_target.part == SECOND_HALF:
        return traits[row.next].onset
    partner = traits[row.partner]
    return partner.manner if traits[row.phone].sort == VOWEL else partner.medial


@kernel
def _tree_units(unit_target: UnitTarget, columns: Span[u8]) -> Span[i32]:
    """Returns the numbers of the units that the tree offers for a context."""
    voice = unit_target.voice
    kind = voice.kinds[
        _substitute_phone(unit_target) * voice.parts + (unit_target.part == SECOND_HALF)
    ]
    root = kind.roots[_class_of(unit_target)]
    if root == NO_TREE or voice.unit_trees[root].examples < MIN_CLASS_UNITS:
        return voice.order[kind.first_unit :][: kind.unit_count]
    node = walk_tree(voice.unit_trees, root, columns, int(voice.tuning.preselected))
    return voice.order[node.value :][: node.examples]


@kernel
def _insert(candidates: Candidates, limit: int, unit: int, cost: float) -> None:
    """Inserts a candidate in order of cost. If there are `limit` already, the costliest goes."""
    place = min(candidates.filled, limit - 1)
    candidates.filled = place + 1
    while place and candidates.costs[place - 1] > cost:
        candidates.units[place], candidates.costs[place] = (
            candidates.units[place - 1],
            candidates.costs[place - 1],
        )
        place -= 1
    candidates.units[place], candidates.costs[place] = unit, cost


@kernel
def _keep_cheapest(unit_target: UnitTarget, numbers: Span[i32], candidates: Candidates) -> None:
    """Fills the list with the units in `numbers` that have the lowest target costs."""
    units, candidates.filled = unit_target.voice.units, 0
    for number in numbers:
        prefetch(units, number)
    for number in numbers:
        has_room, cost = (
            candidates.filled < BEST_CANDIDATES,
            context_cost(unit_target, units[number]),
        )
        if has_room or cost < candidates.costs[BEST_CANDIDATES - 1]:
            cost += prosody_cost(unit_target, units[number])
            if has_room or cost < candidates.costs[BEST_CANDIDATES - 1]:
                _insert(candidates, BEST_CANDIDATES, number, cost)


@kernel
def _add_neighbours(
    unit_target: UnitTarget, adjacent: Candidates, step: int, candidates: Candidates
) -> None:
    """Adds units that were recorded next to an adjacent target's candidates, and so join freely.

    `step` is 1 if that target comes before this one, and -1 if it comes after.
    """
    units, phone, left = (
        unit_target.voice.units,
        _substitute_phone(unit_target),
        NEIGHBOUR_CANDIDATES,
    )
    for neighbour in adjacent.units[: min(adjacent.filled, BEST_CANDIDATES)]:
        number = neighbour + step
        if not (left and 0 <= number < len(units)):
            continue
        unit = units[number]
        suits = unit.phone == phone and unit.part == unit_target.part
        if suits and number not in candidates.units[: candidates.filled]:
            fill_neighbour_costs(unit_target, unit.previous, unit.previous + 1)
            fill_neighbour_costs(unit_target, unit.next, unit.next + 1)
            _insert(
                candidates,
                BEAM_WIDTH,
                number,
                context_cost(unit_target, unit) + prosody_cost(unit_target, unit),
            )
            left -= 1


@kernel
def preselect(
    voice: Voice, rows: Span[Context], targets: Span[Target], lattice: Span[Candidates]
) -> None:
    """Fills `voice.parts` lists of candidates for each phone, with their target costs."""
    unit_target = local(UnitTarget)
    for index, candidates in enumerate(lattice):
        phone = index // voice.parts
        make_unit_target(voice, rows[phone], targets[phone], part_at(voice, index), unit_target)
        if unit_target.part != SECOND_HALF:  # which reuses the costs of the first half
            fill_neighbour_costs(unit_target, 0, len(voice.traits))
        _keep_cheapest(unit_target, _tree_units(unit_target, columns_of(rows, phone)), candidates)
        if index:
            _add_neighbours(unit_target, lattice[index - 1], 1, candidates)
    for index in range(len(lattice) - 2, -1, -1):
        phone = index // voice.parts
        make_unit_target(voice, rows[phone], targets[phone], part_at(voice, index), unit_target)
        _add_neighbours(unit_target, lattice[index + 1], -1, lattice[index])
