"""Prunes by use: speaks a large text, drops the units worth least for their size, and repeats."""

from array import array
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from shengyun.selection.beam import BEAM, JOIN_WORK
from shengyun.units import select
from shengyun.selection.costs import join_weights
from shengyun.selection.joins import best_ways
from shengyun.selection.preselect import part_at
from shengyun.selection.viterbi import find_heads
from shengyun.core.voice.layout import GSM_BYTES
from shengyun.core.voice.layout import GSM_FRAME
from shengyun.voice.pack import Pack, assemble_pack
from shengyun_builder.arrays import Array, compiled, region
from shengyun_builder.options import Options
from shengyun_builder.pack.tables import PARTS, Blueprint, make_tables
from shengyun_builder.pack.writer import RUN_BYTES, UNIT_BYTES, about_fields
from shengyun_builder.prune.coverage import coverage_tiers, protected
from shengyun_builder.prune.fitting import largest_fitting
from shengyun_builder.prune.usage_text import usage_contexts
from shengyun_builder.units.measure import lengths
from shengyun_builder.work import cached, code_version, each, fingerprint

KEPT_EACH_ROUND = 0.8
# A use is worth this, plus what the best path without the unit would cost more, up to a limit.
USE_WORTH, MOST_REGRET = 0.1, 6.0
RUN_COST = RUN_BYTES + 1.5 * GSM_BYTES  # with its lead-in
BATCH = 200


@compiled
def _regrets(
    rows: Array,
    voice: tuple[Array, Array, Array, Array],
    candidates: Array,
    costs: Array,
    paths: Array,
) -> Array:
    """For each unit of a selection, how much dearer the best path through another one is."""
    (settings, traits, edges, runs), count = voice, len(candidates) // BEAM
    heads, onward, regrets = np.empty_like(candidates), costs.copy(), np.empty(count)
    work, found = (
        np.zeros(JOIN_WORK, np.float32),
        (np.zeros(BEAM, np.int32), np.zeros(BEAM, np.float32)),
    )
    find_heads(runs, candidates, heads)
    for index in range(count - 1, -1, -1):
        best = second = 1e30
        at, later = index * BEAM, min(index + 1, count - 1)
        weights = join_weights(rows[later // PARTS], part_at(later, PARTS), traits, settings)
        if later > index:
            after = heads[at + BEAM :], onward[at + BEAM :]
            best_ways(heads[at:], 1, after, weights, (edges, settings), work, found)
        for here in range(at, at + BEAM):
            if heads[here] >= 0:
                rest = found[1][here - at]
                onward[here] += rest
                total = paths[here] + rest
                best, second = min(best, total), min(second, max(best, total))
        onward[at : at + BEAM] -= best
        regrets[index] = second - best
    return regrets


def _speak(pack: Pack, count: int, phrases: list[Array]) -> Array:
    """The worth of each of the pack's units to these phrases."""
    rows = np.vstack(phrases)
    selection = select(pack, array("B", rows.tobytes()))
    voice = (
        np.frombuffer(pack.settings.memory, np.float32),
        np.frombuffer(pack.traits.memory, np.uint8),
        np.frombuffer(pack.edges.memory, np.uint8),
        np.frombuffer(pack.runs.memory, np.int32),
    )
    found = (selection.candidates, selection.costs, selection.paths)
    candidates, costs, paths = map(np.asarray, found)
    regrets = _regrets(rows, voice, candidates, costs, paths)
    return np.bincount(selection.chosen, USE_WORTH + regrets.clip(0, MOST_REGRET), count)


def silent_pack(blueprint: Blueprint, kept: Array) -> Pack:
    """One that can select units, but has no audio."""
    sections = make_tables(blueprint, kept).sections | dict.fromkeys(
        ("marks", "audio"), np.zeros(1)
    )
    views = {name: region(values).memory for name, values in sections.items()}
    return assemble_pack(about_fields(Options(), blueprint.english), views)


def _worth(blueprint: Blueprint, kept: Array) -> dict[str, Array]:
    speak = partial(_speak, silent_pack(blueprint, kept), int(kept.sum()))
    phrases = usage_contexts(blueprint.english)
    batches = [phrases[start : start + BATCH] for start in range(0, len(phrases), BATCH)]
    worth = np.zeros(len(kept))
    worth[kept] = sum(each(f"prune {kept.sum()} units", speak, batches))
    return {"worth": worth.astype(np.float32)}


def _sizes(units: Array, kept: Array) -> Array:
    """The bytes that dropping each unit would save. One inside a run leaves two runs."""
    joined = kept[1:] & kept[:-1] & (units["span"][1:, 0] == units["span"][:-1, 1])
    neighbours = np.convolve(joined, [1, 1])
    own = lengths(units) * GSM_BYTES / GSM_FRAME + UNIT_BYTES
    return np.asarray(np.maximum(own + RUN_COST * (1 - neighbours), own / 2))


def prune_by_use(
    blueprint: Blueprint, kept: Array, size_of: Callable[[Array], int], limit: int, cache: Path
) -> Array:
    """The rounds do not depend on the limit, so another limit finds them in the cache."""
    method = code_version("prune/usage*.py", "pack/*.py", "train/*.py")
    inputs = fingerprint(method, blueprint.fingerprint())
    while size_of(kept) > limit:
        path = cache / "usage" / f"{fingerprint(inputs, kept.tobytes())}.npz"
        worth = cached(path, partial(_worth, blueprint, kept))["worth"]
        # Among unused units, the faulty go first.
        value = (worth + 0.1 / (1.0 + blueprint.penalties)) / _sizes(blueprint.units, kept)
        goal = max(KEPT_EACH_ROUND * size_of(kept), limit)
        safe = protected(coverage_tiers(blueprint.units, kept, -value), size_of, goal)
        fewer = _most_valued(np.where(kept, value, -1), safe, size_of, goal)
        if np.array_equal(fewer, kept):
            break
        kept = fewer
    return kept


def _most_valued(values: Array, safe: Array, size_of: Callable[[Array], int], goal: float) -> Array:
    ranks = np.argsort(np.argsort(-values, kind="stable")) / np.count_nonzero(values >= 0)
    return largest_fitting(
        lambda share: (ranks < share) | safe, lambda kept: size_of(kept) <= goal, safe
    )
