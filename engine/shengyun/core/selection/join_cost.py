"""What joins cost: the cheapest way into each candidate from those beside it, eight at a time."""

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

SHARES = array_of(f32, (math.exp(-steps * SPECTRUM_STEP) for steps in range(256)))
STEPS = array_of(f32, range(256))
VOICING_STEP = 3.0  # the semitones that a change of voicing costs as much as
UNREACHED = 1e30
assert BEAM % LANES == 0


class Heads(Record):
    """The first edge of each of a slot's candidates."""

    filled: int
    edges: Span[i32] = room(BEAM)


class Band(Record):
    steps: Span[f32] = room(BEAM)
    shares: Span[f32] = room(BEAM)


class Edges(Record):
    """Those of a slot's candidates, side by side."""

    pitch: Span[f32] = room(BEAM)
    voiced: Span[f32] = room(BEAM)
    level: Span[f32] = room(BEAM)
    bands: Span[Band] = room(BANDS)
    ways: Span[f32] = room(BEAM)  # the cost of reaching each, and of any join
    places: Span[u8] = room(BEAM)  # in their slot
    costs: Span[f32] = room(BEAM)


@kernel
def find_heads(voice: Voice, slot: Slot, heads: Heads) -> None:
    clear(heads)
    heads.filled = slot.filled
    for at, unit in enumerate(slot.units[: slot.filled]):
        heads.edges[at] = unit + run_of(voice.runs, unit)
        prefetch(voice.edges, heads.edges[at] + 1)


@kernel
def join_weights(voice: Voice, row: Context, part: int) -> tuple[float, float]:
    """What any join before a part of this phone costs, and the weight of the edges' mismatch.

    Both are 0 where a pronunciation chunk begins: after a pause, and in a closure.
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
    """In the recording. The builder splits long runs, which leaves the same edge twice."""
    if right != left + 2:
        return right == left + 1
    return same_bytes(view(edges[left + 1 : right], u8), view(edges[right : right + 1], u8))


@kernel
def _lay_out(edge: Edge, at: int, edges: Edges) -> None:
    edges.pitch[at], edges.voiced[at], edges.level[at] = edge.pitch, edge.pitch > 0, edge.level
    for number, band in enumerate(edges.bands):
        band.steps[at], band.shares[at] = edge.spectrum[number], SHARES[edge.spectrum[number]]


@inlined
def _mismatch(edge: Edge, tuning: Tuning, edges: Edges, at: int, distance: Floats) -> Floats:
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
    """Sets `costs` for the ways that are laid out, cheapest first, and gives the lowest.

    Spectra differ by their symmetric KL distance.
    """
    lowest = floats(UNREACHED)
    for at in range(0, count, LANES):
        if edges.ways[at] >= smallest(lowest):  # nor can any later way be cheaper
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
    """Adds to the cost of each of a slot's candidates that of the best of the `ways` to join it.

    Those lead through `others`, which lie before it if `step` is -1, and after it if that is 1.
    """
    edges, (fixed, share) = local(Edges), weights
    clear(edges)
    fill(edges.ways, UNREACHED)
    for at in range(others.filled):
        place = at
        while place and ways[edges.places[place - 1]] > ways[at]:
            edges.places[place], place = edges.places[place - 1], place - 1
        edges.places[place] = at
    count = others.filled if share else 1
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
        for other in others.edges:
            near += (other - head) * step - 1 & ~1 == 0
        for at, other in enumerate(others.edges[: others.filled if near else 0]):
            is_near = (other - head) * step in (1, 2) and ways[at] < lowest
            if is_near and _were_neighbours(voice.edges, min(head, other), max(head, other)):
                best, lowest = at, ways[at]
        slot.trail[here] = best
        slot.costs[here] += lowest
