"""The commonest words of the lexicon."""

from itertools import islice
from math import exp

from shengyun.core.formats.language.lexicon import COST_PER_NAT
from shengyun.runtime.resources import data_path


def frequent_words(count: int) -> list[tuple[str, float]]:
    """Up to `count` words with their relative frequencies, most frequent first."""
    with open(data_path("frequent.tsv"), encoding="utf-8") as file:
        rows = map(str.split, islice(file, count))
        return [(word, exp(-int(cost) / COST_PER_NAT)) for word, cost in rows]
