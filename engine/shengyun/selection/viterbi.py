"""Finds the cheapest sequence of candidates, one pronunciation chunk at a time."""

from shengyun.context import WIDTH
from shengyun.old_native.kernel import F32, I32, U8, entry, kernel
from shengyun.old_native.lanes import prefetch
from shengyun.selection.beam import BEAM
from shengyun.selection.costs import join_weights
from shengyun.selection.joins import best_ways
from shengyun.selection.preselect import part_at
from shengyun.voice.layout import EDGE_WIDTH
from shengyun.voice.units import run_of


@kernel
def find_heads(runs: I32, candidates: I32, heads: I32) -> None:
    for at, unit in enumerate(candidates):
        heads[at] = unit + run_of(runs, unit) if unit >= 0 else -1


@entry
def search(
    rows: U8,
    settings: F32,
    traits: U8,
    edges: U8,
    runs: I32,
    candidates: I32,
    costs: F32,
    paths: F32,
    work: I32,
    join_work: F32,
    chosen: I32,
) -> int:
    """Fill `chosen`, and the zeroed `paths` with each candidate's cost above the last best."""
    if not len(chosen):
        return 0
    heads, trail, parts = work, work[len(candidates) :], len(chosen) * WIDTH // len(rows)
    find_heads(runs, candidates, heads)
    for head in heads[: len(candidates)]:
        prefetch(edges, (head + 1) * EDGE_WIDTH)
    least, best = 0.0, 0
    for index in range(len(chosen)):
        row, at = rows[index // parts * WIDTH :], index * BEAM
        weights, floor = join_weights(row, part_at(index, parts), traits, settings), least
        if index:
            before, found = (heads[at - BEAM :], paths[at - BEAM :]), (trail[at:], paths[at:])
            best_ways(heads[at:], -1, before, weights, (edges, settings), join_work, found)
        least = 1e30
        for here in range(at, at + BEAM):
            if heads[here] < 0:
                break
            paths[here] += costs[here] - floor
            if here == at or paths[here] < least:
                least, best = paths[here], here - at
    for index in range(len(chosen) - 1, -1, -1):
        chosen[index] = candidates[index * BEAM + best]
        best = trail[index * BEAM + best]
    return 0
