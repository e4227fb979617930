"""Builds a reading, in the 16-bit sounds of `sounds.py`, and divides its words into syllables."""

from shengyun.core.formats.language.english import LETTER_NAMES, ONSETS, English
from shengyun.core.phonology.sounds import ENGLISH_BASE, STRESS_MASK, SYLLABLE_BREAK, WORD_END
from shengyun.core.text.english.strings import (
    String,
    append,
    contents,
    is_listed,
    list_value,
    lowered,
)
from shengyun.core.text.lexicon.parse_errors import MAX_WORD_PHONES
from shengyun.native.kernel import Record, Span, Table, kernel, local, u8, u16

# A longer English word is said as several.
MAX_WORD_SYLLABLES = 10


class ReadingBuffer(Record):
    """A reading that is being built, in the caller's memory. What does not fit is dropped."""

    sounds: Span[u16]
    count: int


@kernel
def start_reading(sounds: Span[u16], reading: ReadingBuffer) -> ReadingBuffer:
    """Empties `reading`, gives it `sounds` as its memory, and returns it."""
    reading.sounds, reading.count = sounds, 0
    return reading


@kernel
def add_sound(reading: ReadingBuffer, sound: int) -> None:
    """Appends one sound, unless the reading is full."""
    if reading.count < len(reading.sounds):
        reading.sounds[reading.count] = sound
        reading.count += 1


@kernel
def add_syllables(reading: ReadingBuffer, pairs: Table[u8]) -> bool:
    """Appends Mandarin syllables from a list's value, two bytes each.

    Returns whether it had any.
    """
    for at in range(0, len(pairs), 2):
        add_sound(reading, pairs[at] + (pairs[at + 1] << 8))
    return len(pairs) > 0


@kernel
def is_vowel(phone: int) -> bool:
    """Returns whether an English phone is a vowel. Only vowels have stress bits."""
    return phone & STRESS_MASK != 0


@kernel
def next_vowel(phones: Table[u8], at: int) -> int:
    """Returns the index of the first vowel from `at` on, or the length of `phones`."""
    while at < len(phones) and not is_vowel(phones[at]):
        at += 1
    return at


@kernel
def _syllable_end(english: English, phones: Table[u8], start: int) -> int:
    """Returns the end of the syllable at `start`. The next takes the longest possible onset."""
    end = next_vowel(phones, start) + 1
    vowel = next_vowel(phones, end)
    if vowel >= len(phones):
        return len(phones)
    while end < vowel and not is_listed(english, ONSETS, phones[end:vowel]):
        end += 1
    return end


@kernel
def add_word(english: English, reading: ReadingBuffer, phones: Table[u8]) -> None:
    """Appends an English word's phones, with its syllable breaks and a WORD_END."""
    start, word_start, syllables = 0, 0, 0
    while start < len(phones):
        end = _syllable_end(english, phones, start)
        if start and (syllables == MAX_WORD_SYLLABLES or end - word_start > MAX_WORD_PHONES):
            add_sound(reading, WORD_END)
            word_start, syllables = start, 0
        elif start:
            add_sound(reading, ENGLISH_BASE + SYLLABLE_BREAK)
        for phone in phones[start:end]:
            add_sound(reading, ENGLISH_BASE + phone)
        start, syllables = end, syllables + 1
    if start:
        add_sound(reading, WORD_END)


@kernel
def pop_last_word(reading: ReadingBuffer, phones: String) -> None:
    """Moves the last word of a reading that ends in English to the end of `phones`."""
    end = start = reading.count - 1
    while (
        start
        and reading.sounds[start - 1] >= ENGLISH_BASE
        and reading.sounds[start - 1] != WORD_END
    ):
        start -= 1
    for sound in reading.sounds[start:end]:
        if sound != ENGLISH_BASE + SYLLABLE_BREAK:
            append(phones, sound - ENGLISH_BASE)
    reading.count = start


@kernel
def spell_out(english: English, reading: ReadingBuffer, word: Table[u8]) -> None:
    """Appends the name of each letter, as a word of its own."""
    lower = local(String)
    for at in range(len(lowered(word, lower))):
        add_word(english, reading, list_value(english, LETTER_NAMES, contents(lower)[at : at + 1]))
