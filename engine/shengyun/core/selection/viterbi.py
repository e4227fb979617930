"""Finds the cheapest sequence of candidates, by Viterbi's search."""

from shengyun.core.formats.voice.records import Voice
from shengyun.core.prosody.context import Context
from shengyun.core.prosody.intonation import enliven
from shengyun.core.prosody.targets import Target, fit_borrowed_words, predict_targets
from shengyun.core.selection.join_cost import Heads, extend_ways, find_heads, join_weights
from shengyun.core.selection.preselect import Slot, part_at, preselect
from shengyun.native.kernel import Span, i32, kernel, local


@kernel
def rebase(slot: Slot) -> int:
    """Subtracts the lowest cost from all, to keep floats precise, and returns its index."""
    best, costs = 0, slot.costs[: slot.filled]
    for at, cost in enumerate(costs):
        best = at if cost < costs[best] else best
    lowest = costs[best]
    for at in range(len(costs)):
        costs[at] -= lowest
    return best


@kernel
def search(voice: Voice, rows: Span[Context], slots: Span[Slot], chosen: Span[i32]) -> None:
    """Fills `chosen` with a unit number for each target, so that the total cost is lowest.

    The total is of target costs and join costs. The candidates' costs are overwritten.
    """
    before, heads, best = local(Heads), local(Heads), 0
    for index, slot in enumerate(slots):
        before, heads = heads, before
        find_heads(voice, slot, heads)
        if index:
            weights = join_weights(voice, rows[index // voice.parts], part_at(voice, index))
            extend_ways(voice, weights, -1, before, slots[index - 1].costs, heads, slot)
        best = rebase(slot)
    for index in range(len(slots) - 1, -1, -1):
        chosen[index], best = slots[index].units[best], slots[index].trail[best]


@kernel
def find_candidates(
    voice: Voice, rows: Span[Context], targets: Span[Target], slots: Span[Slot]
) -> None:
    """Predicts a target for each phone, and fills `voice.parts` lists of candidates for it.

    The rows may be of several phrases.
    """
    predict_targets(voice, rows, targets)
    enliven(voice, rows, targets)
    fit_borrowed_words(voice, rows, targets)
    preselect(voice, rows, targets, slots)
