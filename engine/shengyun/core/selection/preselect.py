"""Finds each target's candidates with the unit trees, and keeps those that cost least."""

from shengyun.core.formats.voice.layout import FIRST_HALF, NO_TREE, SECOND_HALF, WHOLE
from shengyun.core.formats.voice.records import Voice
from shengyun.core.phonology.phones import VOWEL
from shengyun.core.prosody.context import Context, columns_of, descend
from shengyun.core.prosody.targets import Target
from shengyun.core.selection.target_cost import (
    Wish,
    context_cost,
    make_wish,
    price_neighbours,
    prosody_cost,
)
from shengyun.native.kernel import Record, Span, f32, i32, kernel, local, prefetch, room, u8

CHEAPEST = 10  # candidates that are kept for their target cost alone
OFFERED = 3  # more for each adjacent target: units that were recorded beside its candidates
BEAM = CHEAPEST + 2 * OFFERED
# A class with fewer units than this may lack the tone, so the phone's other classes compete.
FEWEST_IN_CLASS = 12


class Slot(Record):
    """The candidate units for one part of a phone, in order of target cost."""

    filled: int
    units: Span[i32] = room(BEAM)
    costs: Span[f32] = room(BEAM)  # target costs; after the search, those of the best paths
    trail: Span[u8] = room(BEAM)  # the previous target's candidate on each of those paths


@kernel
def part_at(voice: Voice, slot: int) -> int:
    """Returns which part of its phone the unit at an index is: WHOLE, FIRST_HALF or SECOND_HALF."""
    return WHOLE if voice.parts == 1 else FIRST_HALF + slot % 2


@kernel
def _stand_in(wish: Wish) -> int:
    """Returns the phone whose units are used: the wanted one, unless the voice lacks it."""
    voice = wish.voice
    return voice.kinds[wish.row.phone * voice.parts + (wish.part == SECOND_HALF)].stand_in


@kernel
def _class_of(wish: Wish) -> int:
    """Returns the class of the neighbouring phone, which chooses among the phone's unit trees."""
    row, traits = wish.row, wish.voice.traits
    if wish.part == FIRST_HALF:
        return traits[row.previous].offset
    if wish.part == SECOND_HALF:
        return traits[row.next].onset
    partner = traits[row.partner]
    return partner.manner if traits[row.phone].sort == VOWEL else partner.medial


@kernel
def _tree_units(wish: Wish, columns: Span[u8]) -> Span[i32]:
    """Returns the numbers of the units that the tree offers for a context."""
    voice = wish.voice
    kind = voice.kinds[_stand_in(wish) * voice.parts + (wish.part == SECOND_HALF)]
    root = kind.roots[_class_of(wish)]
    if root == NO_TREE or voice.unit_trees[root].examples < FEWEST_IN_CLASS:
        return voice.order[kind.first_unit :][: kind.unit_count]
    node = descend(voice.unit_trees, root, columns, int(voice.tuning.preselected))
    return voice.order[node.value :][: node.examples]


@kernel
def _insert(slot: Slot, most: int, unit: int, cost: float) -> None:
    """Inserts a candidate in order of cost. If there are `limit` already, the costliest goes."""
    place = min(slot.filled, most - 1)
    slot.filled = place + 1
    while place and slot.costs[place - 1] > cost:
        slot.units[place], slot.costs[place] = slot.units[place - 1], slot.costs[place - 1]
        place -= 1
    slot.units[place], slot.costs[place] = unit, cost


@kernel
def _keep_cheapest(wish: Wish, numbers: Span[i32], slot: Slot) -> None:
    """Fills the list with the units in `numbers` that have the lowest target costs."""
    units, slot.filled = wish.voice.units, 0
    for number in numbers:
        prefetch(units, number)
    for number in numbers:
        has_room, cost = slot.filled < CHEAPEST, context_cost(wish, units[number])
        if has_room or cost < slot.costs[CHEAPEST - 1]:
            cost += prosody_cost(wish, units[number])
            if has_room or cost < slot.costs[CHEAPEST - 1]:
                _insert(slot, CHEAPEST, number, cost)


@kernel
def _add_neighbours(wish: Wish, beside: Slot, step: int, slot: Slot) -> None:
    """Adds units that were recorded next to an adjacent target's candidates, and so join freely.

    `step` is 1 if that target comes before this one, and -1 if it comes after.
    """
    units, phone, left = wish.voice.units, _stand_in(wish), OFFERED
    for neighbour in beside.units[: min(beside.filled, CHEAPEST)]:
        number = neighbour + step
        if not (left and 0 <= number < len(units)):
            continue
        unit = units[number]
        suits = unit.phone == phone and unit.part == wish.part
        if suits and number not in slot.units[: slot.filled]:
            price_neighbours(wish, unit.previous, unit.previous + 1)
            price_neighbours(wish, unit.next, unit.next + 1)
            _insert(slot, BEAM, number, context_cost(wish, unit) + prosody_cost(wish, unit))
            left -= 1


@kernel
def preselect(voice: Voice, rows: Span[Context], targets: Span[Target], slots: Span[Slot]) -> None:
    """Fills `voice.parts` lists of candidates for each phone, with their target costs."""
    wish = local(Wish)
    for index, slot in enumerate(slots):
        phone = index // voice.parts
        make_wish(voice, rows[phone], targets[phone], part_at(voice, index), wish)
        if wish.part != SECOND_HALF:  # which reuses the costs of the first half
            price_neighbours(wish, 0, len(voice.traits))
        _keep_cheapest(wish, _tree_units(wish, columns_of(rows, phone)), slot)
        if index:
            _add_neighbours(wish, slots[index - 1], 1, slot)
    for index in range(len(slots) - 2, -1, -1):
        phone = index // voice.parts
        make_wish(voice, rows[phone], targets[phone], part_at(voice, index), wish)
        _add_neighbours(wish, slots[index + 1], -1, slots[index])
