"""Builds a reading, in the 16-bit sounds of `sounds.py`, and divides its words into syllables."""

from shengyun.core.formats.language.english import LETTER_NAMES, ONSETS, English
from shengyun.core.phonology.sounds import ENGLISH, STRESS_MASK, SYLLABLE_BREAK, WORD_END
from shengyun.core.text.english.strings import String, append, held, is_listed, listed, lowered
from shengyun.core.text.lexicon.parse_errors import MOST_WORD_PHONES
from shengyun.native.kernel import Record, Span, Table, kernel, local, u8, u16

# A longer English word is said as several.
MOST_WORD_SYLLABLES = 10


class Reading(Record):
    """A reading that is being built, in the caller's memory. What does not fit is dropped."""

    sounds: Span[u16]
    count: int


@kernel
def reading_in(sounds: Span[u16], reading: Reading) -> Reading:
    """Empties `reading`, gives it `sounds` as its memory, and returns it."""
    reading.sounds, reading.count = sounds, 0
    return reading


@kernel
def add_sound(reading: Reading, sound: int) -> None:
    """Appends one sound, unless the reading is full."""
    if reading.count < len(reading.sounds):
        reading.sounds[reading.count] = sound
        reading.count += 1


@kernel
def add_syllables(reading: Reading, pairs: Table[u8]) -> bool:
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
def add_word(english: English, reading: Reading, phones: Table[u8]) -> None:
    """Appends an English word's phones, with its syllable breaks and a WORD_END."""
    start, word_start, syllables = 0, 0, 0
    while start < len(phones):
        end = _syllable_end(english, phones, start)
        if start and (syllables == MOST_WORD_SYLLABLES or end - word_start > MOST_WORD_PHONES):
            add_sound(reading, WORD_END)
            word_start, syllables = start, 0
        elif start:
            add_sound(reading, ENGLISH + SYLLABLE_BREAK)
        for phone in phones[start:end]:
            add_sound(reading, ENGLISH + phone)
        start, syllables = end, syllables + 1
    if start:
        add_sound(reading, WORD_END)


@kernel
def take_last_word(reading: Reading, phones: String) -> None:
    """Moves the last word of a reading that ends in English to the end of `phones`."""
    end = start = reading.count - 1
    while start and reading.sounds[start - 1] >= ENGLISH and reading.sounds[start - 1] != WORD_END:
        start -= 1
    for sound in reading.sounds[start:end]:
        if sound != ENGLISH + SYLLABLE_BREAK:
            append(phones, sound - ENGLISH)
    reading.count = start


@kernel
def spell(english: English, reading: Reading, word: Table[u8]) -> None:
    """Appends the name of each letter, as a word of its own."""
    lower = local(String)
    for at in range(len(lowered(word, lower))):
        add_word(english, reading, listed(english, LETTER_NAMES, held(lower)[at : at + 1]))
