"""Pronounces a Latin word among its neighbours: weak forms, homographs, names and all-caps text.

Its neighbours are the run of words that no punctuation or Chinese parts from it.
"""

from shengyun.core.formats.language.english import (
    AT_THE_START,
    BEFORE_VOWEL,
    NAMES,
    NEVER_AFTER_ARTICLE,
    UMLAUT,
    WEAK,
    English,
)
from shengyun.core.phonology.sounds import ENGLISH, WORD_END
from shengyun.core.text.english.dictionary import FOUND, MISSING, entry_kind
from shengyun.core.text.english.homographs import choose_reading
from shengyun.core.text.english.latin import Speller, say
from shengyun.core.text.english.pinyin_names import add_name, add_pinyin_word, name_length, surname
from shengyun.core.text.english.strings import (
    APOSTROPHE,
    String,
    capitals,
    emptied,
    held,
    is_listed,
    is_same,
    is_title,
    is_upper,
    listed,
)
from shengyun.core.text.english.syllabification import (
    Reading,
    add_sound,
    add_word,
    is_vowel,
    reading_in,
)
from shengyun.core.text.english.words import MOST_LETTERS, Word, neighbour, take_word
from shengyun.core.text.input.cells import LETTER, SOUND, Cell
from shengyun.native.kernel import Record, Span, Table, kernel, local, size_of, u8, u16, view

MOST_SOUNDS = 10 * MOST_LETTERS  # the name of W has ten
_LONGEST_FULL_NAME = 3  # syllables
_MACRON, _CARON = 1, 3  # as the tones that they mark


class _Place(Record):
    """A word with its neighbours, and memory to pronounce it in."""

    cells: Span[Cell]
    speller: Speller
    before: Word
    word: Word
    after: Word
    other: Word  # the word that precedes `before`
    is_shouted: bool


SCRATCH_BYTES = size_of(_Place)


@kernel
def _say_marked(english: English, reading: Reading, word: Word) -> bool:
    """Pronounces an accented word as pinyin, if it is likely to be that. Returns whether it did.

    Pinyin has a macron, a caron or a mark on every syllable; café and résumé are English.
    """
    lower, marks, tones = held(word.lower), held(word.marks), 0
    is_likely = is_listed(english, NAMES, lower) or entry_kind(english, lower) == MISSING
    for mark in marks:
        is_likely, tones = is_likely or mark % UMLAUT in (_MACRON, _CARON), tones + (mark != 0)
    if not add_pinyin_word(english, reading, lower, marks):
        return False
    reading.count *= is_likely or (tones >= reading.count and len(lower) > 1)
    return reading.count > 0


@kernel
def _say_alone(english: English, place: _Place, word: Word) -> int:
    """Replaces the reading with that of `word` out of context, and returns its first sound."""
    reading, lower = place.speller.reading, held(word.lower)
    reading.count = 0
    if place.cells[word.start].shape != LETTER:
        for cell in place.cells[word.start : word.end]:
            if cell.shape == SOUND:
                add_sound(reading, cell.code)
    elif word.is_ascii or not _say_marked(english, reading, word):
        is_shouted = place.is_shouted and word.is_ascii and entry_kind(english, lower) == FOUND
        say(english, place.speller, lower if is_shouted else held(word.letters))
    return reading.sounds[0] if reading.count else ENGLISH


@kernel
def _is_shouted(english: English, cells: Span[Cell], start: int, word: Word) -> bool:
    """Returns whether the run round `start` is ordinary words in capitals, and not acronyms.

    An example is DO NOT TURN IT OFF. It overwrites `word`.
    """
    while neighbour(cells, start - 1, -1) >= 0:
        start = neighbour(cells, start - 1, -1)
    words, common, long = 0, 0, 0
    while start >= 0:
        lower = held(take_word(english, cells, start, word).lower)
        if not is_upper(held(word.letters)):
            return False
        if common + long < 2:
            common += len(lower) > 1 and is_listed(english, WEAK, lower)
            long += len(lower) > 3 and word.is_ascii and entry_kind(english, lower) == FOUND
        start, words = neighbour(cells, word.end, 1), words + 1
    return words > 1 and (common + long >= 2 or (long == 1 and words > 2))


@kernel
def _name_length(english: English, word: Word) -> int:
    """Returns a capitalised word's syllables as a Chinese name, or 0 if it cannot be one."""
    may_be = word.is_ascii and is_title(held(word.letters)) and APOSTROPHE not in held(word.lower)
    return name_length(english, held(word.lower)) if may_be else 0


@kernel
def _make_a_name(english: English, left: Word, right: Word) -> bool:
    """Returns whether two words can be a Chinese surname and given name, in either order."""
    first = _name_length(english, left)
    if not 0 < first < first + _name_length(english, right) <= _LONGEST_FULL_NAME:
        return False
    return len(surname(english, held(left.lower))) + len(surname(english, held(right.lower))) > 0


@kernel
def _is_in_a_name(english: English, place: _Place) -> bool:
    """Returns whether the word makes a Chinese name with its neighbours.

    Beside a Chinese name, Sun, He and Long are Chinese too, and so is a third such word.
    """
    for side in (place.before, place.after):
        if _make_a_name(english, place.word, side):
            if _say_alone(english, place, side) < ENGLISH:
                return True
            is_first = side.start < place.word.start
            is_third = is_first and _make_a_name(english, side, place.other)
            if is_third and _say_alone(english, place, place.other) < ENGLISH:
                return True
    return False


@kernel
def _is_one_word(reading: Reading) -> bool:
    """Returns whether a reading is a single English word."""
    for sound in reading.sounds[: max(reading.count - 1, 0)]:
        if sound < ENGLISH or sound == WORD_END:
            return False
    return reading.count > 1


@kernel
def _say_in_full(english: English, place: _Place, start: int) -> int:
    """Moves `context` to the word at `start`, and pronounces it with no weak form.

    It resolves names and homographs, and returns the first sound.
    """
    cells, reading, phones = place.cells, place.speller.reading, emptied(local(String))
    word = take_word(english, cells, start, place.word)
    before = take_word(english, cells, neighbour(cells, start - 1, -1), place.before)
    take_word(english, cells, neighbour(cells, word.end, 1), place.after)
    take_word(english, cells, neighbour(cells, before.start - 1, -1), place.other)
    is_name = _is_in_a_name(english, place)
    first = _say_alone(english, place, word)
    if cells[start].shape != LETTER or first < ENGLISH or not word.is_ascii:
        return first
    lower = held(word.lower)
    if is_name:
        reading.count = 0
        add_name(english, reading, lower)
    elif _is_one_word(reading) and choose_reading(english, cells, start, lower, phones):
        reading.count = 0
        add_word(english, reading, held(phones))
    return reading.sounds[0]


@kernel
def _is_a_word(english: English, place: _Place) -> bool:
    """Returns whether a lone A or I is the article or the pronoun, and not a letter."""
    word, following = held(place.word.letters), held(place.after.letters)
    if len(following) == 1:
        return is_same(word, b"a") and is_upper(following) and place.before.letters.count > 1
    if is_same(held(place.word.lower), b"i"):
        return not capitals(following) or place.is_shouted
    if is_listed(english, NEVER_AFTER_ARTICLE, held(place.after.lower)):
        return False
    before = held(place.before.lower)
    is_expected = not len(before) or is_listed(english, WEAK, before)
    return is_same(word, b"a") or place.is_shouted or is_expected


@kernel
def _may_weaken(english: English, place: _Place) -> bool:
    """Returns whether the word's context allows a weak form, for which a word must follow."""
    cells, before, word, after = place.cells, place.before, place.word, place.after
    if not (after.letters.count and word.is_ascii and _is_one_word(place.speller.reading)):
        return False
    # Letters that one pattern gave, as from an address or a serial number, are no words.
    source = cells[word.start].start
    follows = before.letters.count > 0 and cells[before.start].start == source
    is_produced = follows or cells[after.start].start == source
    if word.letters.count == 1:
        return not is_produced and _is_a_word(english, place)
    return not (is_produced and before.letters.count == after.letters.count == 1)  # B to B


@kernel
def _weak_form(english: English, place: _Place) -> Table[u8]:
    """Returns the phones of the word's weak form, or none.

    It may move `context` to the next word.
    """
    lower = held(place.word.lower)
    weak, linked = listed(english, WEAK, lower), listed(english, BEFORE_VOWEL, lower)
    if not (len(weak) and _may_weaken(english, place)):
        return weak[:0]
    if len(linked):
        following = _say_in_full(english, place, place.after.start)
        return linked if following >= ENGLISH and is_vowel(following) else weak
    opening = listed(english, AT_THE_START, lower)
    return opening if len(opening) and not place.before.letters.count else weak


@kernel
def latin_sounds(
    english: English, cells: Span[Cell], at: int, sounds: Span[u16], scratch: Span[u8]
) -> tuple[int, int]:
    """Pronounces the word that starts at `at` in normalized `cells`, which are all its context.

    Returns the word's end, and how many sounds it put in `sounds`, which must have room for
    MAX_LATIN_SOUNDS. A word of over MAX_LETTERS ends early, and the next call takes up the rest.
    `scratch` must be 8-aligned and have LATIN_SCRATCH_BYTES.
    """
    place = view(scratch, _Place)[0]
    reading, word = reading_in(sounds, place.speller.reading), place.word
    place.cells = cells
    may_be_shouted = is_upper(held(take_word(english, cells, at, word).letters))
    end = word.end
    place.is_shouted = may_be_shouted and _is_shouted(english, cells, at, word)
    _say_in_full(english, place, at)
    weak = _weak_form(english, place)
    if len(weak):
        reading.count = 0
        add_word(english, reading, weak)
    return end, reading.count
