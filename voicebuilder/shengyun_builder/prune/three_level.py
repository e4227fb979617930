"""Keeps at most nine units a leaf: of each pitch pattern, the most usual in length and level."""

import numpy as np

from shengyun_builder.arrays import Array, groups
from shengyun_builder.measure import lengths
from shengyun_builder.train.cart import leaves
from shengyun_builder.train.unit_trees import Forest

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
