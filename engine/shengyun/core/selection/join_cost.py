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
from shengyun.core.selection.preselect import BEAM_WIDTH, Candidates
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
from shengyun.native.lanes import LANES, Floats, absolute, floats, load, minimum, reduce_min, store

# For each stored value of a band: its share of the spectrum, and the value itself as a float.
BAND_SHARES = array_of(f32, (math.exp(-steps * SPECTRUM_STEP) for steps in range(256)))
BAND_STEPS = array_of(f32, range(256))
VOICING_STEP = 3.0  # a change of voicing costs as much as a pitch step of this many semitones
INFINITE_COST = 1e30
assert BEAM_WIDTH % LANES == 0


class JoinFeatures(Record):
    """Where the join features of one target's candidates are, in the voice's `edges`."""

    filled: int
    edges: Span[i32] = room(
        BEAM_WIDTH
    )  # the index of each one's start edge; its end edge is the next


class BandVectors(Record):
    """One spectral band of every candidate, as a negated log and as a linear share."""

    steps: Span[f32] = room(BEAM_WIDTH)
    shares: Span[f32] = room(BEAM_WIDTH)


class EdgeVectors(Record):
    """The join features of the neighbouring candidates as vectors, cheapest path first."""

    pitch: Span[f32] = room(BEAM_WIDTH)
    voiced: Span[f32] = room(BEAM_WIDTH)
    level: Span[f32] = room(BEAM_WIDTH)
    bands: Span[BandVectors] = room(BANDS)
    path_costs: Span[f32] = room(
        BEAM_WIDTH
    )  # the cost of the path to each, plus the join's fixed cost
    places: Span[u8] = room(BEAM_WIDTH)  # the index of each among its target's candidates
    costs: Span[f32] = room(
        BEAM_WIDTH
    )  # the path's cost with the whole join, to the current candidate


@kernel
def find_join_features(voice: Voice, candidates: Candidates, features: JoinFeatures) -> None:
    """Finds the start edge of each candidate, and prefetches its end edge."""
    clear(features)
    features.filled = candidates.filled
    for at, unit in enumerate(candidates.units[: candidates.filled]):
        features.edges[at] = unit + run_of(voice.runs, unit)
        prefetch(voice.edges, features.edges[at] + 1)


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
def _gather_edge(edge: Edge, at: int, edges: EdgeVectors) -> None:
    """Copies an edge's features into position `at` of the vectors."""
    edges.pitch[at], edges.voiced[at], edges.level[at] = edge.pitch, edge.pitch > 0, edge.level
    for number, band in enumerate(edges.bands):
        band.steps[at], band.shares[at] = edge.spectrum[number], BAND_SHARES[edge.spectrum[number]]


@inlined
def _mismatch(edge: Edge, tuning: Tuning, edges: EdgeVectors, at: int, distance: Floats) -> Floats:
    """Returns the weighted differences of spectrum, level and pitch between an edge and eight."""
    voiced = floats(edge.pitch > 0)
    level = absolute(load(edges.level, at) - floats(edge.level))
    pitch = absolute(load(edges.pitch, at) - floats(edge.pitch)) * floats(PITCH_STEP)
    pitch *= voiced * load(edges.voiced, at)
    pitch += floats(VOICING_STEP) * absolute(voiced - load(edges.voiced, at))
    cost = distance * floats(tuning.spectrum_join_weight * SPECTRUM_STEP)
    cost += level * floats(tuning.level_join_weight * LEVEL_STEP)
    return cost + pitch * floats(tuning.pitch_join_weight)


@inlined
def _path_costs(edge: Edge, tuning: Tuning, share: float, edges: EdgeVectors, count: int) -> float:
    """Sets `costs` to the cost of each path with its join to `edge`, and returns the lowest.

    Spectra are compared by their symmetric Kullback-Leibler distance.
    """
    lowest = floats(INFINITE_COST)
    for at in range(0, count, LANES):
        if edges.path_costs[at] >= reduce_min(lowest):  # paths are sorted, so no later one can win
            break
        distance = floats(0)
        for number, band in enumerate(edges.bands):
            ours = edge.spectrum[number]
            gap = floats(BAND_SHARES[ours]) - load(band.shares, at)
            distance += gap * (load(band.steps, at) - floats(BAND_STEPS[ours]))
        cost = load(edges.path_costs, at) + floats(share) * _mismatch(
            edge, tuning, edges, at, distance
        )
        store(edges.costs, at, cost)
        lowest = minimum(lowest, cost)
    return reduce_min(lowest)


@kernel
def viterbi_step(
    voice: Voice,
    weights: tuple[float, float],
    step: int,
    others: JoinFeatures,
    path_costs: Span[f32],
    features: JoinFeatures,
    candidates: Candidates,
) -> None:
    """Adds to each candidate's cost that of the best path into it, and sets its back pointer.

    `path_costs` are those of the paths through `others`, the candidates of the target before if
    `step` is -1, or of the target after if it is 1. `weights` are from `join_weights`. Units that
    were consecutive in the recording join at no cost.
    """
    edges, (fixed, share) = local(EdgeVectors), weights
    clear(edges)
    fill(edges.path_costs, INFINITE_COST)
    for at in range(others.filled):  # an insertion sort, by the cost of the path
        place = at
        while place and path_costs[edges.places[place - 1]] > path_costs[at]:
            edges.places[place], place = edges.places[place - 1], place - 1
        edges.places[place] = at
    count = others.filled if share else 1  # if mismatch is free, the cheapest path wins
    for place, at in enumerate(edges.places[:count]):
        _gather_edge(voice.edges[others.edges[at] + (step < 0)], place, edges)
        edges.path_costs[place] = path_costs[at] + fixed
    for here, start_edge in enumerate(features.edges[: features.filled]):
        lowest, best = (
            _path_costs(voice.edges[start_edge + (step > 0)], voice.tuning, share, edges, count),
            0,
        )
        while best < count - 1 and edges.costs[best] != lowest:
            best += 1
        best, near = edges.places[best], 0
        for other in others.edges:  # counts those that start one or two edges away
            near += (other - start_edge) * step - 1 & ~1 == 0
        for at, other in enumerate(others.edges[: others.filled if near else 0]):
            is_near = (other - start_edge) * step in (1, 2) and path_costs[at] < lowest
            if is_near and _were_neighbours(
                voice.edges, min(start_edge, other), max(start_edge, other)
            ):
                best, lowest = at, path_costs[at]
        candidates.back_pointers[here] = best
        candidates.costs[here] += lowest
