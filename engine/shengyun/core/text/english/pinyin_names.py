"""Pronounces the Latin words that are Mandarin: Chinese names, and pinyin with tone marks."""

from shengyun.core.formats.language.english import (
    BARE_VOWEL,
    CHINESE_SIGNS,
    NAMES,
    SURNAMES,
    English,
)
from shengyun.core.phonology.phones import NEUTRAL_TONE
from shengyun.core.phonology.sounds import BODY, ERHUA, TONE_MASK
from shengyun.core.text.english.pinyin import add_pinyin
from shengyun.core.text.english.strings import (
    APOSTROPHE,
    String,
    append,
    contents,
    emptied,
    extend,
    is_listed,
    list_value,
)
from shengyun.core.text.english.syllabification import ReadingBuffer, add_syllables, start_reading
from shengyun.native.kernel import Record, Span, Table, kernel, local, room, u8, u16

_MAX_NAME_SYLLABLES = 4  # syllables
_LONGEST_SIGN = 4  # letters


class _Name(Record):
    """Room for the syllables of a name, and one more to show that it is too long."""

    syllables: Span[u16] = room(_MAX_NAME_SYLLABLES + 1)


@kernel
def surname(english: English, lower: Table[u8]) -> Table[u8]:
    """Returns a listed name's syllables, two bytes each, or none.

    It may be a name only beside another, as in Sun Yang.
    """
    name = list_value(english, NAMES, lower)
    return name if len(name) else list_value(english, SURNAMES, lower)


@kernel
def looks_chinese(english: English, lower: Table[u8]) -> bool:
    """Returns whether a word has a spelling that is common in pinyin and rare in English."""
    word = emptied(local(String))
    append(word, ord("^"))
    extend(word, lower)
    append(word, ord("$"))
    for start in range(word.count):
        for end in range(start + 2, start + _LONGEST_SIGN + 1):
            if is_listed(english, CHINESE_SIGNS, contents(word)[start:end]):
                return True
    return False


@kernel
def add_pinyin_word(
    english: English, reading: ReadingBuffer, lower: Table[u8], marks: Table[u8]
) -> bool:
    """Appends a word's pinyin syllables, which apostrophes may part.

    If the word is not pinyin, it appends nothing and returns False.
    """
    first, start = reading.count, 0
    for end in range(len(lower) + 1):
        if end == len(lower) or lower[end] == APOSTROPHE:
            if not add_pinyin(english, reading, first, lower[start:end], marks[start:end], 0):
                reading.count = first
                return False
            start = end + 1
    return True


@kernel
def add_name(english: English, reading: ReadingBuffer, lower: Table[u8]) -> bool:
    """Appends a word's syllables as a Chinese name, and returns whether it can be one.

    Each syllable gets its commonest tone in names.
    """
    first, bare_vowels = reading.count, 0
    if add_syllables(reading, surname(english, lower)):
        return True
    is_name = (
        add_pinyin_word(english, reading, lower, b"")
        and reading.count - first <= _MAX_NAME_SYLLABLES
    )
    for at in range(first, reading.count):
        syllable = reading.sounds[at]
        in_names = english.in_names[syllable // BODY]
        reading.sounds[at] = syllable - NEUTRAL_TONE + (in_names & TONE_MASK)
        is_name &= in_names != 0 and not syllable & ERHUA
        bare_vowels += at > first and in_names & BARE_VOWEL != 0
    for letter in lower:  # inside a word, pinyin has an apostrophe before a, o and e
        bare_vowels -= letter == APOSTROPHE
    if not is_name or bare_vowels > 0:
        reading.count = first
    return reading.count > first


@kernel
def name_length(english: English, lower: Table[u8]) -> int:
    """Returns a word's number of syllables as a Chinese name, or 0 if it cannot be one."""
    reading = start_reading(local(_Name).syllables, local(ReadingBuffer))
    add_name(english, reading, lower)
    return reading.count
