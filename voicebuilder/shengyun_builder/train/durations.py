"""The duration tree, over z-scores so that it learns context and not each phone's own length."""

from typing import NamedTuple

import numpy as np

from shengyun.core.formats.voice.layout import Z_SCALE
from shengyun.core.phonology.phones import PHONES, VOWEL
from shengyun_builder.bridge.columns import PHONE
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import SORTS
from shengyun_builder.train.cart import flatten, grow
from shengyun_builder.units.measure import lengths

MIN_IN_LEAF = 25
MAX_LEAVES = 1000
PRIOR_EXAMPLES = 3  # draws a rare phone towards the other initials, or finals


class DurationModel(NamedTuple):
    statistics: Array  # each phone's mean and standard deviation, in samples
    tree: Array


def _statistics(phones: Array, durations: Array) -> Array:
    statistics = np.zeros((len(PHONES), 2), np.float32)
    for phone in range(len(PHONES)):
        kind = durations[(SORTS[phones] == VOWEL) == (SORTS[phone] == VOWEL)]
        kind, own = kind if len(kind) else durations, durations[phones == phone]
        weight = len(own) + PRIOR_EXAMPLES
        mean = (own.sum() + PRIOR_EXAMPLES * kind.mean()) / weight
        variance = (((own - mean) ** 2).sum() + PRIOR_EXAMPLES * kind.var()) / weight
        statistics[phone] = round(mean), round(np.sqrt(variance)) + 1
    return statistics


def fit_durations(units: Array, z_scores: bool = True) -> DurationModel:
    rows, durations = units["context"], lengths(units).astype(float)
    statistics = _statistics(rows[:, PHONE], durations)
    if not z_scores:
        statistics[:] = round(durations.mean()), round(durations.std()) + 1
    mean, deviation = statistics[rows[:, PHONE]].T
    scores = ((durations - mean) / deviation).clip(-4, 5)
    least = max(MIN_IN_LEAF, len(units) // MAX_LEAVES)
    table: list[list[int]] = []
    tree = grow(rows, scores[:, None], np.arange(len(units)), least)
    flatten(tree, table, lambda node: round(Z_SCALE * scores[node.members].mean()))
    return DurationModel(statistics, np.array(table, np.int32))
