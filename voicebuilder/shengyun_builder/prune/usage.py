"""Prunes by use: speaks a large text, drops the units worth least for their size, and repeats."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from shengyun.core.formats.voice.layout import GSM_BYTES, GSM_FRAME
from shengyun_builder.bridge.draft_voice import draft_voice
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import is_english
from shengyun_builder.common.jobs import cached, code_version, each, fingerprint
from shengyun_builder.pack.tables import PARTS, Blueprint, make_tables
from shengyun_builder.pack.writer import RUN_BYTES, UNIT_BYTES
from shengyun_builder.prune.coverage import coverage_tiers, protected
from shengyun_builder.prune.fitting import largest_fitting
from shengyun_builder.prune.usage_text import usage_contexts
from shengyun_builder.prune.worth import worth_to
from shengyun_builder.units.measure import lengths

KEPT_EACH_ROUND = 0.8
RUN_COST = RUN_BYTES + 1.5 * GSM_BYTES  # with its lead-in
BATCH = 200


def _worth(blueprint: Blueprint, kept: Array) -> dict[str, Array]:
    speak = partial(
        worth_to, draft_voice(make_tables(blueprint, kept).sections, PARTS), PARTS, int(kept.sum())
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
    blueprint: Blueprint,
    kept: Array,
    size_of: Callable[[Array], int],
    limit: int,
    cache: Path,
    english_weight: float = 1.0,
) -> Array:
    """The rounds do not depend on the limit, so another limit finds them in the cache."""
    weights = np.where(is_english(blueprint.units["context"]), english_weight, 1)
    method = code_version("prune/*.py", "pack/*.py", "train/*.py")
    # The contexts stand for the language file and the text that they were read from.
    contexts = (rows.tobytes() for rows in usage_contexts(blueprint.english))
    inputs = fingerprint(method, blueprint.fingerprint(), *contexts)
    while size_of(kept) > limit:
        path = cache / "usage" / f"{fingerprint(inputs, kept.tobytes())}.npz"
        worth = cached(path, partial(_worth, blueprint, kept))["worth"] * weights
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
