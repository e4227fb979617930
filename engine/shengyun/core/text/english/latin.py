"""Pronounces a run of Latin letters out of context: as words, as letters or as pinyin."""

from shengyun.core.formats.language.english import (
    CLITICS,
    LISTED_NAME,
    NAMES,
    WORDS_IN_CAPITALS,
    English,
)
from shengyun.core.phonology.sounds import BODY, ENGLISH, syllable_code
from shengyun.core.text.english.dictionary import ACRONYM, MISSING, entry_kind, look_up
from shengyun.core.text.english.inflections import add_ending, after_letters, derive
from shengyun.core.text.english.letter_to_sound import LONGEST_GUESS, Network, guess
from shengyun.core.text.english.pinyin_names import add_name, looks_chinese
from shengyun.core.text.english.spelling import begins_like_a_word, is_sayable, is_unsayable
from shengyun.core.text.english.strings import (
    APOSTROPHE,
    String,
    append,
    capitals,
    emptied,
    held,
    is_capital,
    is_listed,
    is_same,
    is_title,
    is_upper,
    last_place,
    listed,
    lowered,
)
from shengyun.core.text.english.syllabification import (
    Reading,
    add_sound,
    add_syllables,
    add_word,
    spell,
    take_last_word,
)
from shengyun.native.kernel import Record, Table, kernel, local, u8

_LONGEST_ACRONYM = 5
_SI, _DE = syllable_code("si1"), syllable_code("de2")  # endings after a Chinese name


class Speller(Record):
    """The reading that a word's sounds are appended to, and memory for letter-to-sound."""

    reading: Reading
    network: Network


@kernel
def _add_listed(english: English, reading: Reading, lower: Table[u8]) -> bool:
    """Appends a word's dictionary reading, and returns whether it has one."""
    phones = emptied(local(String))
    look_up(english, lower, phones)
    add_word(english, reading, held(phones))
    return phones.count > 0


@kernel
def _add_ending(english: English, reading: Reading, ending: Table[u8]) -> None:
    """Adds an ending, such as s or a clitic, to the reading's last word, English or Mandarin."""
    if reading.count and reading.sounds[reading.count - 1] >= ENGLISH:
        phones = emptied(local(String))
        take_last_word(reading, phones)
        add_ending(english, ending, phones)
        add_word(english, reading, held(phones))
    else:
        add_sound(reading, _SI if is_same(ending, b"s") else _DE)


@kernel
def _sound_out(english: English, speller: Speller, word: Table[u8], lower: Table[u8]) -> bool:
    """Pronounces a word that the dictionary lacks. Returns False if it is better spelled out.

    It tries a Chinese name, then known parts, and then letter-to-sound.
    """
    reading, phones = speller.reading, emptied(local(String))
    if is_upper(word) and len(word) <= _LONGEST_ACRONYM and not is_sayable(english, lower):
        return False
    first, has_name = reading.count, add_name(english, reading, lower)
    if has_name and (reading.count == first + 1 or looks_chinese(english, lower)):
        return True
    is_derived = len(word) > 2 and derive(english, lower, phones)
    if has_name and is_title(word) and len(word) > 2 and not is_derived:
        is_surname = english.in_names[reading.sounds[first] // BODY] & LISTED_NAME != 0
        if is_surname or last_place(lower, b"ng") >= 0:
            return True
    reading.count = first
    if len(word) <= 2:
        return False
    if not (is_derived or begins_like_a_word(english, lower)):
        spell(english, reading, word[: after_letters(english, lower, phones)])
    if not phones.count and (
        is_unsayable(english, lower) or not guess(english, speller.network, lower, phones)
    ):
        return False
    add_word(english, reading, held(phones))
    return True


@kernel
def _say_plain(english: English, speller: Speller, word: Table[u8]) -> None:
    """Pronounces a word that has no apostrophe and no camel-case parts."""
    reading, lower, size = speller.reading, lowered(word, local(String)), len(word)
    is_shouted = is_upper(word) and is_listed(english, WORDS_IN_CAPITALS, lower)
    stem = word[: size - 1] if word[size - 1] == ord("s") else word[:0]
    if size == 1 or size > LONGEST_GUESS or (is_upper(word) and size <= 3 and not is_shouted):
        spell(english, reading, word)
    elif size > 2 and is_upper(stem):
        _say_plain(english, speller, stem)
        _add_ending(english, reading, b"s")
    elif not is_shouted and add_syllables(reading, listed(english, NAMES, lower)):
        return
    elif not _add_listed(english, reading, lower):
        is_missing = entry_kind(english, lower) == MISSING
        if is_missing and len(stem) > 2 and entry_kind(english, lower[: size - 1]) == ACRONYM:
            spell(english, reading, stem)
            _add_ending(english, reading, b"s")
        elif not (is_missing and _sound_out(english, speller, word, lower)):
            spell(english, reading, word)


@kernel
def part_end(word: Table[u8], start: int) -> int:
    """Returns the end of the camel-case part at `start`: getUserIDs has get, User and IDs."""
    end = start
    while is_capital(word[end]):
        end += 1
    if end - start >= 2 and word[end] >= ord("a"):
        return end + 1 if word[end] == ord("s") and word[end + 1] < ord("a") else end - 1
    while word[end] >= ord("a"):
        end += 1
    return max(end, start + 1)


@kernel
def _may_be_one_word(word: Table[u8]) -> bool:
    """Returns whether a word in mixed case should first be looked up whole.

    McDonald, iPhone and WiFi are single words, where YouTube and GitHub have parts.
    """
    for at in range(len(word)):
        is_pair = is_capital(word[at]) and is_capital(word[at + 1])
        if is_pair and min(word[at + 2], word[at + 3]) < ord("a"):
            return False  # it has an acronym
    start = 0
    while start < len(word) and part_end(word, start) - start > 2:
        start = part_end(word, start)
    return start < len(word)


@kernel
def _say_parts(english: English, speller: Speller, word: Table[u8]) -> None:
    """Pronounces a word in mixed case: whole if it is known, and otherwise part by part."""
    reading, lower = speller.reading, lowered(word, local(String))
    if add_syllables(reading, listed(english, NAMES, lower)):
        return
    if _may_be_one_word(word) and _add_listed(english, reading, lower):
        return
    if len(word) == 2 or (len(word) <= _LONGEST_ACRONYM and entry_kind(english, lower) == ACRONYM):
        spell(english, reading, word)
        return
    start = 0
    while start < len(word):
        end = part_end(word, start)
        _say_plain(english, speller, word[start:end])
        start = end


@kernel
def _say_contraction(english: English, speller: Speller, word: Table[u8], at: int) -> None:
    """Pronounces a word whose last apostrophe is at `at`."""
    reading, lower = speller.reading, lowered(word, local(String))
    if add_syllables(reading, listed(english, NAMES, lower)):
        return
    is_acronym = at == 1 or is_upper(word[:at]) != is_upper(word[at + 1 :])
    is_by_stem = is_same(lower[at + 1 :], b"s") and (
        is_acronym or is_listed(english, NAMES, lower[:at])
    )
    if not is_by_stem and _add_listed(english, reading, lower):
        return
    if at and is_listed(english, CLITICS, lower[at + 1 :]):
        say(english, speller, word[:at])
        _add_ending(english, reading, lower[at + 1 :])
    elif not add_name(english, reading, lower):
        bare = emptied(local(String))
        for letter in word:
            if letter != APOSTROPHE:
                append(bare, letter)
        say(english, speller, held(bare))


@kernel
def say(english: English, speller: Speller, word: Table[u8]) -> None:
    """Appends the sounds of a word of ASCII letters and apostrophes to the pronouncer's reading."""
    if APOSTROPHE in word:
        _say_contraction(english, speller, word, last_place(word, b"'"))
    elif capitals(word) and not (is_upper(word) or is_title(word)):
        _say_parts(english, speller, word)
    elif len(word):
        _say_plain(english, speller, word)
