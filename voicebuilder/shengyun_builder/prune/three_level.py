"""Keeps at most nine units a leaf: of each pitch pattern, the most usual in length and level."""

from collections.abc import Callable

import numpy as np

from shengyun_builder.common.arrays import Array, groups
from shengyun_builder.prune.fitting import largest_fitting
from shengyun_builder.prune.screen import Screening
from shengyun_builder.train.cart import leaves
from shengyun_builder.train.unit_trees import Forest, grow_forest
from shengyun_builder.units.measure import lengths

LEAF_SIZES = (512, 256, 128, 64, 48, 32, 24, 16, 12, 8, 6, 4, 3, 2, 1)
LEVEL_PITCH = 0.5  # semitones within which an end is as high as the middle


def representatives(units: Array, forest: Forest, passed: Array) -> Array:
    ends = units["contour"][:, [0, -1]] - units["contour"][:, [2]]
    patterns = np.digitize(ends, [-LEVEL_PITCH, LEVEL_PITCH]) @ [3, 1]
    measures = np.column_stack([lengths(units), units["level"]])
    measures /= measures.std(axis=0) + 1e-6
    kept = np.zeros(len(units), bool)
    for leaf in (leaf[passed[leaf]] for tree in forest.values() for leaf in leaves(tree)):
        for group in groups(patterns[leaf]).values():
            own = measures[leaf[group]]
            kept[leaf[group[((own - own.mean(axis=0)) ** 2).sum(axis=1).argmin()]]] = True
    return kept


def prune_by_levels(
    units: Array, vectors: Array, screening: Screening, fits: Callable[[Array], bool]
) -> Array:
    """Shrinks the leaves until the pack is too large, then drops the faultiest of the excess."""
    for least in LEAF_SIZES:
        forest = grow_forest(units, vectors, least, levelled=True)
        kept = representatives(units, forest, screening.passed)
        if not fits(kept):
            break
    ranks = np.argsort(np.argsort(screening.penalties, kind="stable")) / len(units)
    return largest_fitting(lambda share: kept & (ranks < share), fits, kept & False)
