"""The units that pruning may not remove: the last way to say each thing."""

from collections.abc import Callable

import numpy as np

from shengyun.context import PARTNER, PHONE, TONE
from shengyun.phones import FIRST_FINAL, SILENCE
from shengyun_builder.arrays import Array
from shengyun_builder.train.unit_trees import unit_types

# The share of the pack that may go to sounds which could be made from others.
MOST_FOR_COVERAGE = 0.6


def coverage_tiers(units: Array, usable: Array, faults: Array) -> list[Array]:
    """Ever larger sets of the least faulty units: one for each phone, context-dependent unit,
    toned final, syllable and toned syllable."""
    phone, partner, tone = units["context"][:, [PHONE, PARTNER, TONE]].astype(int).T
    is_final, syllable = phone >= FIRST_FINAL, phone * 64 + partner
    has_initial = is_final & (partner != SILENCE)
    whole = np.where(has_initial, faults + np.roll(faults, 1), faults)
    best_first = np.argsort(whole, kind="stable")
    tiers, kept = [], np.zeros(len(units), bool)
    keys = (phone, unit_types(units), phone * 8 + tone, syllable, syllable * 8 + tone)
    for number, key in enumerate(keys):
        wanted = usable & ~np.isin(key, key[kept]) & (is_final | (number < 2))
        order = best_first[wanted[best_first]]
        best = order[np.unique(key[order], return_index=True)[1]]
        kept = kept.copy()
        kept[best] = True
        if number > 2:
            initials = best[has_initial[best]] - 1
            kept[initials[usable[initials]]] = True
        tiers.append(kept)
    return tiers


def protected(tiers: list[Array], size_of: Callable[[Array], int], limit: float) -> Array:
    return next((t for t in tiers[::-1] if size_of(t) <= MOST_FOR_COVERAGE * limit), tiers[0])
