"""Finds the Latin words among normalized cells, and copies out their letters."""

from shengyun.core.formats.language.english import Accented, English
from shengyun.core.text.english.latin import part_end
from shengyun.core.text.english.strings import (
    APOSTROPHE,
    LONGEST_STRING,
    String,
    append,
    contents,
    emptied,
    lowered,
)
from shengyun.core.text.input.cells import (
    BEGINS_TOKEN,
    BOUNDARY,
    LETTER,
    MARK,
    PAUSE,
    PUNCTUATION,
    SOUND,
    WHITESPACE,
    WRITTEN_FORM,
    Cell,
)
from shengyun.native.kernel import Record, Span, Table, array_of, i32, kernel

MAX_LETTERS = LONGEST_STRING // 2  # pronounced at a time; halved since ß becomes two
_MAX_APOSTROPHES = 2  # each costs a level of the stack
_WORD_JOINERS = array_of(i32, map(ord, "“”‘’\"'-"))
_RIGHT_QUOTE = ord("’")


class LatinWord(Record):
    """A Latin word, or the written form of a given reading. A word that is not there is empty."""

    start: int  # its range in the cells
    end: int
    is_ascii: bool
    letters: String  # with no accents
    lower: String
    marks: String  # each letter's `Accented.tone`


@kernel
def accented(english: English, code: int) -> Accented:
    """Returns the base letter and the tone of an accented letter, or all zeros for any other."""
    table, low, high = english.accented, 0, len(english.accented)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if table[middle].code > code else (middle, high)
    return table[low if table[low].code == code else -1]


@kernel
def _continues_word(cells: Span[Cell], at: int) -> bool:
    """Returns whether the cell at `at` is in the same word or given reading as the one before."""
    if not 0 < at < len(cells) or cells[at].flags & BEGINS_TOKEN:
        return False
    before, shape = cells[at - 1].shape, cells[at].shape
    return shape == before == LETTER or (
        shape in (WRITTEN_FORM, SOUND) and WRITTEN_FORM <= before <= shape
    )


@kernel
def find_word(cells: Span[Cell], at: int, step: int) -> int:
    """Returns the start of the first word from `at`, in steps of 1 or -1, or -1 if the run ends."""
    while 0 <= at < len(cells):
        shape = cells[at].shape
        if shape in (LETTER, WRITTEN_FORM, SOUND):
            while step < 0 and _continues_word(cells, at):
                at -= 1
            return at
        is_silent = shape in (WHITESPACE, BOUNDARY) or (shape >= MARK and shape != PAUSE)
        if not (is_silent or (shape == PUNCTUATION and cells[at].code in _WORD_JOINERS)):
            break
        at += step
    return -1


@kernel
def load_letters(english: English, cells: Table[Cell], word: LatinWord) -> None:
    """Fills in a word's letters and tone marks from cells. An unknown letter becomes x."""
    letters, marks, apostrophes = emptied(word.letters), emptied(word.marks), 0
    word.is_ascii = True
    for cell in cells:
        if cell.code in (APOSTROPHE, _RIGHT_QUOTE):
            apostrophes += 1
            if apostrophes <= _MAX_APOSTROPHES:
                append(letters, APOSTROPHE)
                append(marks, 0)
        elif cell.shape != SOUND:
            found = accented(english, cell.code)
            word.is_ascii &= cell.code < 0x80
            append(letters, cell.code if cell.code < 0x80 else found.letter or ord("x"))
            append(marks, found.tone)
            if found.second:
                append(letters, found.second)
                append(marks, 0)
    lowered(contents(letters), word.lower)


@kernel
def load_word(english: English, cells: Span[Cell], start: int, word: LatinWord) -> LatinWord:
    """Loads and returns the word at `start`, or an empty word if that is -1.

    A word of over MAX_LETTERS is cut short, between its camel-case parts if it has any.
    """
    start, end = max(start, 0), start + 1
    while _continues_word(cells, end) and end - start <= MAX_LETTERS:
        end += 1
    if end - start > MAX_LETTERS and cells[start].shape == LETTER:
        # Both this piece and the rest of a single part stay too long to pass for words.
        load_letters(english, cells[start : start + MAX_LETTERS], word)
        end = start + part_end(contents(word.letters), 0)
        end = end if end - start < MAX_LETTERS // 2 else start + MAX_LETTERS // 2
    while _continues_word(cells, end) and cells[start].shape != LETTER:
        end += 1
    word.start, word.end = start, end
    load_letters(english, cells[start:end], word)
    return word
