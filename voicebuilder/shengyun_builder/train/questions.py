"""The context questions that trees may ask, in three levels from broad to fine."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from shengyun.core.formats.voice.layout import MAX_PHONES
from shengyun.core.phonology import phones
from shengyun.core.prosody import context
from shengyun_builder.bridge import columns
from shengyun_builder.common.arrays import Array

BROAD, CLASSES, FINE = range(3)
VALUES = MAX_PHONES
COLUMN_SIZES = {
    **dict.fromkeys((columns.TONE, columns.TONE_BEFORE, columns.TONE_AFTER), phones.CODA),
    **{columns.TONE_TWO_BEFORE: phones.CODA, columns.WORD_POSITION: 4, columns.WORD_LENGTH: 6},
    **{columns.FROM_START: 16, columns.TO_END: 16, columns.PHRASE_LENGTH: 16},
    **{columns.PROGRESS: 8, columns.ENDING: 5, columns.LAST_ENDING: 6, columns.CONTINUES: 2},
    **{columns.BREAK_BEFORE: 4, columns.BREAK_AFTER: 4, columns.FROM_BREAK: 8, columns.TO_BREAK: 8},
    **{columns.INITIAL_MANNER: 9, columns.PHONE: len(phones.PHONES)},
}
TONE_COLUMNS = (columns.TONE, columns.TONE_BEFORE, columns.TONE_AFTER)
COUNTED_COLUMNS = (
    *(columns.WORD_LENGTH, columns.FROM_START, columns.TO_END, columns.PHRASE_LENGTH),
    *(columns.LAST_ENDING, columns.ENDING, columns.CONTINUES),
    *(columns.BREAK_BEFORE, columns.BREAK_AFTER, columns.FROM_BREAK, columns.TO_BREAK),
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
    for column in (columns.PHONE, columns.PARTNER, columns.PREVIOUS, columns.NEXT):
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
    for values in (*([place] for place in range(4)), [context.WORD_ALONE, context.WORD_FINAL]):
        yield columns.WORD_POSITION, CLASSES, values
    for column in COUNTED_COLUMNS:
        yield from ((column, FINE, range(limit)) for limit in range(1, COLUMN_SIZES[column]))


_COLUMNS, _LEVELS, _SETS = zip(*_questions(), strict=True)
QUESTIONS = Questions(
    np.array(_COLUMNS),
    np.array([np.isin(range(VALUES), list(values)) for values in _SETS]),
    np.array(_LEVELS),
)
