"""Join costs, and the step of the Viterbi search that applies them to eight paths at a time."""

import math

from shengyun.core.formats.voice.about import same_bytes
from shengyun.core.formats.voice.layout import (
    BANDS,
    FIRST_HALF,
    LEVEL_STEP,
    PITCH_STEP,
    SECOND_HALF,
    SPECTRUM_STEP,
)
from shengyun.core.formats.voice.records import Voice, run_of
from shengyun.core.formats.voice.rows import Edge, Tuning
from shengyun.core.phonology.phones import SILENCE, SONORANT, STOP, VOWEL
from shengyun.core.prosody.context import Context
from shengyun.core.selection.preselect import BEAM, Slot
from shengyun.native.kernel import (
    Record,
    Span,
    array_of,
    clear,
    f32,
    fill,
    i32,
    inlined,
    kernel,
    local,
    prefetch,
    room,
    u8,
    view,
)
from shengyun.native.lanes import LANES, Floats, floats, least, load, magnitude, smallest, store

# For each stored value of a band: its share of the spectrum, and the value itself as a float.
SHARES = array_of(f32, (math.exp(-steps * SPECTRUM_STEP) for steps in range(256)))
STEPS = array_of(f32, range(256))
VOICING_STEP = 3.0  # a change of voicing costs as much as a pitch step of this many semitones
UNREACHED = 1e30
assert BEAM % LANES == 0


class Heads(Record):
    """Where the join features of one target's candidates are, in the voice's `edges`."""

    filled: int
    edges: Span[i32] = room(BEAM)  # the index of each one's start edge; its end edge is the next


class Band(Record):
    """One spectral band of every candidate, as a negated log and as a linear share."""

    steps: Span[f32] = room(BEAM)
    shares: Span[f32] = room(BEAM)


class Edges(Record):
    """The join features of the neighbouring candidates as vectors, cheapest path first."""

    pitch: Span[f32] = room(BEAM)
    voiced: Span[f32] = room(BEAM)
    level: Span[f32] = room(BEAM)
    bands: Span[Band] = room(BANDS)
    ways: Span[f32] = room(BEAM)  # the cost of the path to each, plus the join's fixed cost
    places: Span[u8] = room(BEAM)  # the index of each among its target's candidates
    costs: Span[f32] = room(BEAM)  # the path's cost with the whole join, to the current candidate


@kernel
def find_heads(voice: Voice, slot: Slot, heads: Heads) -> None:
    """Finds the start edge of each candidate, and prefetches its end edge."""
    clear(heads)
    heads.filled = slot.filled
    for at, unit in enumerate(slot.units[: slot.filled]):
        heads.edges[at] = unit + run_of(voice.runs, unit)
        prefetch(voice.edges, heads.edges[at] + 1)


@kernel
def join_weights(voice: Voice, row: Context, part: int) -> tuple[float, float]:
    """Returns the fixed cost of a join before this part of a phone, and the mismatch's weight.

    Both are 0 where a pronunciation chunk begins: after a pause, and in a stop's closure.
    """
    sort, tuning = voice.traits[row.phone].sort, voice.tuning
    if part != SECOND_HALF and row.previous == SILENCE:
        return 0.0, 0.0
    if tuning.chunks and sort == STOP and part != FIRST_HALF:
        return 0.0, 0.0
    if part == SECOND_HALF:
        if sort < SONORANT:
            return tuning.join_weight, tuning.noise_share
        return tuning.join_weight + tuning.middle_weight, 1.0
    splits = sort == VOWEL and voice.traits[row.previous].sort < VOWEL
    place = tuning.split_syllable_weight if splits else tuning.boundary_weight
    return tuning.join_weight + place, 1.0


@kernel
def _were_neighbours(edges: Span[Edge], left: int, right: int) -> bool:
    """Returns whether the units with these start edges were consecutive in the recording.

    The builder splits long runs, which stores the edge at the split twice.
    """
    if right != left + 2:
        return right == left + 1
    return same_bytes(view(edges[left + 1 : right], u8), view(edges[right : right + 1], u8))


@kernel
def _lay_out(edge: Edge, at: int, edges: Edges) -> None:
    """Copies an edge's features into position `at` of the vectors."""
    edges.pitch[at], edges.voiced[at], edges.level[at] = edge.pitch, edge.pitch > 0, edge.level
    for number, band in enumerate(edges.bands):
        band.steps[at], band.shares[at] = edge.spectrum[number], SHARES[edge.spectrum[number]]


@inlined
def _mismatch(edge: Edge, tuning: Tuning, edges: Edges, at: int, distance: Floats) -> Floats:
    """Returns the weighted differences of spectrum, level and pitch between an edge and eight."""
    voiced = floats(edge.pitch > 0)
    level = magnitude(load(edges.level, at) - floats(edge.level))
    pitch = magnitude(load(edges.pitch, at) - floats(edge.pitch)) * floats(PITCH_STEP)
    pitch *= voiced * load(edges.voiced, at)
    pitch += floats(VOICING_STEP) * magnitude(voiced - load(edges.voiced, at))
    cost = distance * floats(tuning.spectrum_join_weight * SPECTRUM_STEP)
    cost += level * floats(tuning.level_join_weight * LEVEL_STEP)
    return cost + pitch * floats(tuning.pitch_join_weight)


@inlined
def _price_ways(edge: Edge, tuning: Tuning, share: float, edges: Edges, count: int) -> float:
    """Sets `costs` to the cost of each path with its join to `edge`, and returns the lowest.

    Spectra are compared by their symmetric Kullback-Leibler distance.
    """
    lowest = floats(UNREACHED)
    for at in range(0, count, LANES):
        if edges.ways[at] >= smallest(lowest):  # paths are sorted, so no later one can win
            break
        distance = floats(0)
        for number, band in enumerate(edges.bands):
            ours = edge.spectrum[number]
            gap = floats(SHARES[ours]) - load(band.shares, at)
            distance += gap * (load(band.steps, at) - floats(STEPS[ours]))
        cost = load(edges.ways, at) + floats(share) * _mismatch(edge, tuning, edges, at, distance)
        store(edges.costs, at, cost)
        lowest = least(lowest, cost)
    return smallest(lowest)


@kernel
def extend_ways(
    voice: Voice,
    weights: tuple[float, float],
    step: int,
    others: Heads,
    ways: Span[f32],
    heads: Heads,
    slot: Slot,
) -> None:
    """Adds to each candidate's cost that of the best path into it, and sets its back pointer.

    `path_costs` are those of the paths through `others`, the candidates of the target before if
    `step` is -1, or of the target after if it is 1. `weights` are from `join_weights`. Units that
    were consecutive in the recording join at no cost.
    """
    edges, (fixed, share) = local(Edges), weights
    clear(edges)
    fill(edges.ways, UNREACHED)
    for at in range(others.filled):  # an insertion sort, by the cost of the path
        place = at
        while place and ways[edges.places[place - 1]] > ways[at]:
            edges.places[place], place = edges.places[place - 1], place - 1
        edges.places[place] = at
    count = others.filled if share else 1  # if mismatch is free, the cheapest path wins
    for place, at in enumerate(edges.places[:count]):
        _lay_out(voice.edges[others.edges[at] + (step < 0)], place, edges)
        edges.ways[place] = ways[at] + fixed
    for here, head in enumerate(heads.edges[: heads.filled]):
        lowest, best = (
            _price_ways(voice.edges[head + (step > 0)], voice.tuning, share, edges, count),
            0,
        )
        while best < count - 1 and edges.costs[best] != lowest:
            best += 1
        best, near = edges.places[best], 0
        for other in others.edges:  # counts those that start one or two edges away
            near += (other - head) * step - 1 & ~1 == 0
        for at, other in enumerate(others.edges[: others.filled if near else 0]):
            is_near = (other - head) * step in (1, 2) and ways[at] < lowest
            if is_near and _were_neighbours(voice.edges, min(head, other), max(head, other)):
                best, lowest = at, ways[at]
        slot.trail[here] = best
        slot.costs[here] += lowest
