"""Finds the few texts, of many, that share most pairs of sounds with a recording."""

from collections.abc import Sequence

import numpy as np
from scipy import ndimage, sparse

from shengyun.core.phonology.phones import PHONES
from shengyun_builder.common.arrays import Array
from shengyun_builder.recognize.fit import Wording
from shengyun_builder.recognize.network import THIRDS

SHORTLIST = 5
SMOOTHED_FRAMES = 5


def _pairs(phones: Array) -> Array:
    padded = np.pad(phones.astype(int), 1)
    return np.asarray(padded[:-1] * len(PHONES) + padded[1:])


class Search:
    def __init__(self, texts: Sequence[Wording]) -> None:
        pairs = [_pairs(text.phones()) for text in texts]
        starts, columns = np.cumsum([0, *map(len, pairs)]), np.concatenate(pairs)
        rarity = np.log1p(len(texts) / np.bincount(columns)[columns])
        weights = rarity / np.sqrt(np.repeat(np.diff(starts), np.diff(starts)))
        self._table = sparse.csr_matrix((weights, columns, starts), (len(texts), len(PHONES) ** 2))

    def likeliest(self, heard: Array) -> list[int]:
        chances = np.exp(heard).reshape(len(heard), -1, THIRDS).sum(axis=2)
        best = ndimage.uniform_filter1d(chances, SMOOTHED_FRAMES, axis=0).argmax(axis=1)
        phones = best[(np.diff(best, prepend=0) != 0) & (best > 0)]
        present = np.bincount(_pairs(phones), minlength=len(PHONES) ** 2) > 0
        return list(np.argsort(-(self._table @ present), kind="stable")[:SHORTLIST].tolist())
