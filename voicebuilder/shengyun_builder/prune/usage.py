"""Prunes by use: speaks a large text, drops the units worth least for their size, and repeats."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import shengyun.native.jit  # noqa: F401 (it lets kernels be called)
from shengyun.core.prosody.context import Context
from shengyun.core.prosody.targets import Target
from shengyun.core.selection.joins import UNREACHED, Heads, extend_ways, find_heads, join_weights
from shengyun.core.selection.preselect import Slot, part_at
from shengyun.core.selection.search import rebase
from shengyun.core.voice.layout import GSM_BYTES, GSM_FRAME
from shengyun.core.voice.records import Voice
from shengyun.library import core
from shengyun.native.kernel import Span, array_of, copy, f32, i32, kernel, local
from shengyun_builder.arrays import Array, records
from shengyun_builder.draft_voice import draft_voice
from shengyun_builder.pack.tables import PARTS, Blueprint, make_tables
from shengyun_builder.pack.writer import RUN_BYTES, UNIT_BYTES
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


@kernel
def _find_regrets(
    voice: Voice, rows: Span[Context], searched: Span[Slot], onward: Span[Slot], regrets: Span[f32]
) -> None:
    """For each slot, how much dearer the best path through another unit is.

    `onward` has the candidates as they were before the search, and is used up.
    """
    after, heads, own = local(Heads), local(Heads), local(Slot)
    for index in range(len(onward) - 1, -1, -1):
        slot, after, heads = onward[index], heads, after
        find_heads(voice, slot, heads)
        copy(slot, own)
        if index + 1 < len(onward):
            weights = join_weights(voice, rows[(index + 1) // PARTS], part_at(voice, index + 1))
            extend_ways(voice, weights, 1, after, onward[index + 1].costs, heads, slot)
        best = second = UNREACHED
        for here in range(slot.filled):
            total = searched[index].costs[here] + slot.costs[here] - own.costs[here]
            best, second = min(best, total), min(second, max(best, total))
        regrets[index] = second - best
        rebase(slot)


def _speak(voice: Voice, count: int, phrases: list[Array]) -> Array:
    """The worth of each of the voice's units to these phrases."""
    rows = records(np.vstack(phrases), Context)
    size = len(rows) * PARTS
    slots, chosen, regrets = array_of(Slot, size), array_of(i32, size), array_of(f32, size)
    core.find_candidates(voice, rows, array_of(Target, len(rows)), slots)
    onward = records(np.asarray(memoryview(slots).cast("B")), Slot)  # type: ignore[arg-type]
    core.search(voice, rows, slots, chosen)
    _find_regrets(voice, rows, slots, onward, regrets)
    return np.bincount(
        np.asarray(chosen), USE_WORTH + np.asarray(regrets).clip(0, MOST_REGRET), count
    )


def _worth(blueprint: Blueprint, kept: Array) -> dict[str, Array]:
    speak = partial(
        _speak, draft_voice(make_tables(blueprint, kept).sections, PARTS), int(kept.sum())
    )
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
