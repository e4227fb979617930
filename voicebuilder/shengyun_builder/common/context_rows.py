"""Context rows as arrays, and what sort of phone each one is."""

from typing import Any

import numpy as np

from shengyun.core.phonology import phones
from shengyun.runtime.analysis.phrases import Phrase, Syllable
from shengyun.runtime.analysis.units import describe
from shengyun_builder.bridge.columns import PHONE, WIDTH
from shengyun_builder.common.arrays import Array

SORTS = np.array(phones.SORT)


def context_rows(phrase: Phrase, continues: bool = False, english: bool = True) -> Array:
    """For a voice that has English phones, or one that has not."""
    rows: Any = describe(phrase, continues, english=english)
    return np.frombuffer(rows, np.uint8).reshape(-1, WIDTH).copy()


def phones_of(phrases: list[Phrase]) -> Array:
    return np.concatenate([context_rows(phrase)[:, PHONE] for phrase in phrases])


def sorts(rows: Array) -> Array:
    return np.asarray(SORTS[rows[..., PHONE]])


def is_vowel(rows: Array) -> Array:
    return np.asarray(sorts(rows) == phones.VOWEL)


def is_english(rows: Array) -> Array:
    return np.asarray(rows[..., PHONE] >= phones.FIRST_ENGLISH)


def with_whole_words(phrase: Phrase) -> Phrase:
    """The phrase with one item for each English word, in place of its stand-ins."""
    syllables: list[Syllable] = []
    for syllable in phrase.syllables:
        if syllable.english == "":
            syllable = syllables.pop()._replace(end=syllable.end, boundary=syllable.boundary)
        syllables.append(syllable)
    return phrase._replace(syllables=syllables)
