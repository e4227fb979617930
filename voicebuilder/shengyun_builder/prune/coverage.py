"""The units that pruning may not remove: the last way to say each thing."""

from collections.abc import Callable

import numpy as np

from shengyun.core.formats.voice.layout import FIRST_HALF
from shengyun_builder.bridge.columns import NEXT, PARTNER, PHONE, PREVIOUS, TONE
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import is_english, is_vowel

# The share of the pack that may go to sounds which could be made from others.
MAX_FOR_COVERAGE = 0.6


def coverage_tiers(units: Array, usable: Array, faults: Array) -> list[Array]:
    """Ever larger sets of the least faulty units: one for each half of each phone and toned final,
    then for both sides of the way from each initial to each final, without and with its tone."""
    rows, first = units["context"].astype(np.int64), units["part"] == FIRST_HALF
    vowels, mandarin = is_vowel(rows), ~is_english(rows)
    kind = 2 * rows[:, PHONE] + first
    inner = mandarin & (vowels == first)
    passage = 128 * kind + np.where(vowels, rows[:, PARTNER], rows[:, NEXT])
    # A final comes with its own initial, where that can be had.
    paired = vowels & first & mandarin & (rows[:, PARTNER] > 0) & np.roll(usable, 1)
    paired &= rows[:, PARTNER] == rows[:, PREVIOUS]
    best_first = np.argsort(faults, kind="stable")
    tiers: list[Array] = []
    kept = np.zeros(len(units), bool)
    for key, among in (
        (kind, True),
        (16 * kind + rows[:, TONE], vowels),
        (passage, inner & vowels),
        (16 * passage + rows[:, TONE], inner & vowels),
    ):
        wanted = usable & among & ~np.isin(key, key[kept])
        order = best_first[wanted[best_first]]
        best = order[np.unique(key[order], return_index=True)[1]]
        kept = kept.copy()
        kept[best] = True
        if len(tiers) > 1:
            kept[best[paired[best]] - 1] = True
        tiers.append(kept)
    return tiers


def protected(tiers: list[Array], size_of: Callable[[Array], int], limit: float) -> Array:
    return next((t for t in tiers[::-1] if size_of(t) <= MAX_FOR_COVERAGE * limit), tiers[0])
