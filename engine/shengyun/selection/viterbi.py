"""Finds the cheapest sequence of candidates, one pronunciation chunk at a time."""

from shengyun.context import PHONE, WIDTH
from shengyun.native.kernel import F32, I32, U8, entry, kernel
from shengyun.phones import FIRST_FRICATIVE
from shengyun.selection.beam import BEAM
from shengyun.selection.costs import join_cost
from shengyun.voice.layout import CHUNKS
from shengyun.voice.units import are_neighbours, unit_row


@kernel
def search_chunk(
    settings: F32, units: U8, places: I32, candidates: I32, costs: F32, trail: I32, chosen: I32
) -> None:
    for here in range(BEAM, len(chosen) * BEAM):
        right = candidates[here]
        if right < 0:
            continue
        previous = (here // BEAM - 1) * BEAM
        lowest, trail[here] = 1e30, previous
        for there in range(previous, previous + BEAM):
            left, cost = candidates[there], float(costs[there])
            if left < 0 or cost >= lowest:
                continue
            if not are_neighbours(units, places, left, right):
                cost += join_cost(unit_row(units, left), unit_row(units, right), settings)
            if cost < lowest:
                lowest, trail[here] = cost, there
        costs[here] += lowest
    best = last = (len(chosen) - 1) * BEAM
    for here in range(last, last + BEAM):
        if candidates[here] >= 0 and costs[here] < costs[best]:
            best = here
    for index in range(len(chosen) - 1, -1, -1):
        chosen[index] = candidates[best]
        best = trail[best]


@entry
def search(
    rows: U8,
    settings: F32,
    units: U8,
    places: I32,
    candidates: I32,
    costs: F32,
    trail: I32,
    chosen: I32,
) -> int:
    """Fill `chosen`. `costs` comes in as target costs and is used up as path costs."""
    start = 0
    for end in range(1, len(chosen) + 1):
        # The closure before a stop or affricate hides a join, so a chunk ends there.
        if end == len(chosen) or (settings[CHUNKS] and rows[end * WIDTH + PHONE] < FIRST_FRICATIVE):
            at = start * BEAM
            search_chunk(
                settings, units, places, candidates[at:], costs[at:], trail, chosen[start:end]
            )
            start = end
    return 0
