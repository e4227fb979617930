"""The context questions that trees may ask, in three levels from broad to fine."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from shengyun import context
from shengyun.core import phones
from shengyun.core.voice.layout import MOST_PHONES
from shengyun_builder.arrays import Array

BROAD, CLASSES, FINE = range(3)
VALUES = MOST_PHONES
COLUMN_SIZES = {
    **dict.fromkeys((context.TONE, context.TONE_BEFORE, context.TONE_AFTER), phones.CODA),
    **{context.TONE_TWO_BEFORE: phones.CODA, context.WORD_POSITION: 4, context.WORD_LENGTH: 6},
    **{context.FROM_START: 16, context.TO_END: 16, context.PHRASE_LENGTH: 16},
    **{context.PROGRESS: 8, context.ENDING: 5, context.LAST_ENDING: 6, context.CONTINUES: 2},
    **{context.BREAK_BEFORE: 4, context.BREAK_AFTER: 4, context.FROM_BREAK: 8, context.TO_BREAK: 8},
    **{context.INITIAL_MANNER: 9, context.PHONE: len(phones.PHONES)},
}
TONE_COLUMNS = (context.TONE, context.TONE_BEFORE, context.TONE_AFTER)
COUNTED_COLUMNS = (
    *(context.WORD_LENGTH, context.FROM_START, context.TO_END, context.PHRASE_LENGTH),
    *(context.LAST_ENDING, context.ENDING, context.CONTINUES),
    *(context.BREAK_BEFORE, context.BREAK_AFTER, context.FROM_BREAK, context.TO_BREAK),
)


class Questions(NamedTuple):
    """Each asks whether a context column has one of a set of values."""

    columns: Array
    members: Array  # a row of VALUES flags each
    levels: Array


def _phone_sets() -> Iterator[tuple[int, Iterable[int]]]:
    sort = np.array(phones.SORT)
    for limit in range(phones.VOWEL):
        yield BROAD, np.flatnonzero((sort <= limit) & (sort >= min(limit, phones.STOP)))
    yield BROAD, range(phones.FIRST_ENGLISH, len(phones.PHONES))
    for classes in (phones.MANNER, phones.MEDIAL, phones.ONSET, phones.OFFSET):
        yield from ((CLASSES, np.flatnonzero(np.array(classes) == c)) for c in sorted(set(classes)))
    yield from ((FINE, [phone]) for phone in range(1, len(phones.PHONES)))


def _questions() -> Iterator[tuple[int, int, Iterable[int]]]:
    for column in (context.PHONE, context.PARTNER, context.PREVIOUS, context.NEXT):
        yield from ((column, level, values) for level, values in _phone_sets())
    for column in TONE_COLUMNS:
        for values in (
            *([tone] for tone in range(phones.CODA + 1)),
            [1, 2],
            [1, 4],
            [2, 3],
            [3, 4],
        ):
            yield column, CLASSES, values
    for values in (*([place] for place in range(4)), [context.ALONE, context.LAST]):
        yield context.WORD_POSITION, CLASSES, values
    for column in COUNTED_COLUMNS:
        yield from ((column, FINE, range(limit)) for limit in range(1, COLUMN_SIZES[column]))


_COLUMNS, _LEVELS, _SETS = zip(*_questions(), strict=True)
QUESTIONS = Questions(
    np.array(_COLUMNS),
    np.array([np.isin(range(VALUES), list(values)) for values in _SETS]),
    np.array(_LEVELS),
)
