"""The cheapest way into each candidate from those beside it, eight of those at a time."""

import numpy as np

from shengyun.old_native.kernel import F32, I32, U8, kernel
from shengyun.old_native.lanes import LANES, floats, load, magnitude, store
from shengyun.selection.beam import BEAM, JOIN_WORK
from shengyun.voice import layout
from shengyun.voice.layout import BANDS, EDGE_LEVEL, EDGE_PITCH, EDGE_SPECTRUM, EDGE_WIDTH
from shengyun.voice.units import edge_row

SHARES = np.exp(-np.arange(256) * layout.SPECTRUM_STEP).astype(np.float32)
VOICING_STEP = 3.0  # the semitones that a change of voicing costs as much as
# The work has rows of a value for each neighbour: an edge's columns, then these.
ROW = -(-BEAM // LANES) * LANES
BAND_SHARES, VOICED, TOTALS = (
    EDGE_WIDTH * ROW,
    (EDGE_WIDTH + BANDS) * ROW,
    (EDGE_WIDTH + BANDS + 1) * ROW,
)
assert TOTALS + ROW == JOIN_WORK


@kernel
def were_neighbours(left: int, right: int, edges: U8) -> bool:
    """In the recording. The builder splits long runs, which leaves the same edge twice."""
    if right != left + 2:
        return right == left + 1
    ending, starting = edge_row(edges, left + 1), edge_row(edges, right)
    for column in range(EDGE_WIDTH):  # noqa: SIM110
        if ending[column] != starting[column]:
            return False
    return True


@kernel
def _lay_out(edge: U8, work: F32) -> None:
    for column in range(EDGE_WIDTH):
        work[column * ROW] = edge[column]
    for band in range(BANDS):
        work[BAND_SHARES + band * ROW] = SHARES[edge[EDGE_SPECTRUM + band]]
    work[VOICED] = edge[EDGE_PITCH] > 0


@kernel
def _mismatches(edge: U8, count: int, share: float, settings: F32, work: F32) -> None:
    """Of an edge with each that is laid out. Spectra differ by their symmetric KL distance."""
    voiced = floats(edge[EDGE_PITCH] > 0)
    for at in range(0, count, LANES):
        distance = floats(0)
        for band in range(BANDS):
            ours, theirs = edge[EDGE_SPECTRUM + band], load(work, (EDGE_SPECTRUM + band) * ROW + at)
            gap = floats(SHARES[ours]) - load(work, BAND_SHARES + band * ROW + at)
            distance = distance + gap * (theirs - floats(ours))
        level = magnitude(load(work, EDGE_LEVEL * ROW + at) - floats(edge[EDGE_LEVEL]))
        pitch = magnitude(load(work, EDGE_PITCH * ROW + at) - floats(edge[EDGE_PITCH]))
        pitch = pitch * floats(layout.PITCH_STEP) * voiced * load(work, VOICED + at)
        pitch = pitch + floats(VOICING_STEP) * magnitude(voiced - load(work, VOICED + at))
        cost = distance * floats(
            settings[layout.SPECTRUM_JOIN_WEIGHT] * np.float32(layout.SPECTRUM_STEP)
        )
        cost = cost + level * floats(
            settings[layout.LEVEL_JOIN_WEIGHT] * np.float32(layout.LEVEL_STEP)
        )
        cost = cost + pitch * floats(settings[layout.PITCH_JOIN_WEIGHT])
        store(work, TOTALS + at, floats(share) * cost)


@kernel
def best_ways(
    heads: I32,
    step: int,
    beside: tuple[I32, F32],
    weights: tuple[float, float],
    voice: tuple[U8, F32],
    work: F32,
    found: tuple[I32, F32],
) -> None:
    """For each candidate, the cheapest one `beside` it to join, and that path's cost with the join.

    Units are known by their first edges, and `step` is -1 for the side before.
    """
    (others, paths), (fixed, share), (edges, settings), count = beside, weights, voice, 0
    while count < BEAM and others[count] >= 0:
        _lay_out(edge_row(edges, others[count] + (step < 0)), work[count:])
        count += 1
    for here in range(BEAM):
        head, lowest, best = heads[here], np.float32(1e30), 0
        if head < 0:
            break
        _mismatches(edge_row(edges, head + (step > 0)), count, share, settings, work)
        for other in range(count):
            cost = paths[other] + np.float32(fixed) + work[TOTALS + other]
            if np.uint64((others[other] - head) * step - 1) < 2 and were_neighbours(
                min(head, others[other]), max(head, others[other]), edges
            ):
                cost = paths[other]
            best, lowest = other if cost < lowest else best, min(cost, lowest)
        found[0][here], found[1][here] = best, lowest
