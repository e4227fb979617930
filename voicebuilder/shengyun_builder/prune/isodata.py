"""The main paper's modified ISODATA: split as far as possible, then merge; keep the centres."""

import numpy as np
from scipy.spatial.distance import cdist

from shengyun_builder.common.arrays import Array, compiled
from shengyun_builder.common.context_rows import is_vowel
from shengyun_builder.train.cart import leaves
from shengyun_builder.train.unit_trees import Forest

LARGEST_LEAF = 100
MIN_TO_SPLIT = 2
MERGE_SHARE = 0.8  # the merging threshold, as a share of the splitting one
INITIAL_RATIO = 2.2  # initials stand in for each other more freely than finals do


@compiled
def _centre(distances: Array, members: Array) -> tuple[int, float]:
    """The medoid, and the mean distance to it."""
    totals = distances[members][:, members].sum(axis=0)
    return members[totals.argmin()], totals.min() / len(members)


@compiled
def _best_pair(distances: Array, members: Array) -> tuple[int, int]:
    inner = distances[members][:, members]
    lowest, pair = np.inf, (members[0], members[1])
    for first in range(len(members)):
        for second in range(first):
            total = 0.0
            for other in range(len(members)):
                total += min(inner[first, other], inner[second, other])
            if total < lowest:
                lowest, pair = total, (members[first], members[second])
    return pair


@compiled
def _clusters(distances: Array, centres: Array) -> list[Array]:
    nearest = np.array([distances[member][centres].argmin() for member in range(len(distances))])
    return [np.flatnonzero(nearest == label) for label in np.unique(nearest)]


@compiled
def isodata(distances: Array, split_above: float, merge_below: float) -> Array:
    """The centre of each cluster."""
    clusters = [np.arange(len(distances))]
    for _ in range(len(distances)):
        centres = []
        for members in clusters:
            centre, spread = _centre(distances, members)
            if spread > split_above and len(members) >= MIN_TO_SPLIT:
                centres.extend(list(_best_pair(distances, members)))
            else:
                centres.append(centre)
        if len(centres) == len(clusters):
            break
        clusters = _clusters(distances, np.array(centres))
    for first in range(len(clusters) - 1, 0, -1):
        for second in range(first):
            merged = np.concatenate((clusters[second], clusters[first]))
            if _centre(distances, merged)[1] < merge_below:
                clusters[second] = merged
                clusters.pop(first)
                break
    return np.array([_centre(distances, members)[0] for members in clusters])


class LeafClusters:
    """Finals are clustered on their F0 contour, and initials on their spectra."""

    def __init__(self, units: Array, spectra: Array, forest: Forest, passed: Array) -> None:
        self._count = len(units)
        self._leaves = []
        for leaf in (leaf[passed[leaf]] for tree in forest.values() for leaf in leaves(tree)):
            for start in range(0, len(leaf), LARGEST_LEAF):
                members = leaf[start : start + LARGEST_LEAF]
                is_final = bool(is_vowel(units["context"][members[0]]))
                vectors = (units["contour"] if is_final else spectra)[members]
                self._leaves.append((members, is_final, cdist(vectors, vectors).astype(np.float32)))
        # The paper's thresholds are ratios of the mean distance between samples.
        self._scales = {
            kind: np.mean([d.mean() for _, is_final, d in self._leaves if is_final == kind] or [1])
            for kind in (False, True)
        }
        self._scales[False] *= INITIAL_RATIO

    def keep(self, fineness: float) -> Array:
        kept = np.zeros(self._count, bool)
        for members, is_final, distances in self._leaves:
            threshold = self._scales[is_final] * (1 - fineness)
            kept[members[isodata(distances, threshold, MERGE_SHARE * threshold)]] = True
        return kept
