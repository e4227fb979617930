"""Reads the tokens round a word in normalized cells, each with a hash and a rough word class."""

from shengyun.core.formats.checksum import crc_step, hashed_value
from shengyun.core.formats.language.english import English
from shengyun.core.text.english.strings import APOSTROPHE, is_capital
from shengyun.core.text.input.cells import (
    BEGINS_TOKEN,
    BOUNDARY,
    LETTER,
    MARK,
    PAUSE,
    PUNCTUATION,
    WHITESPACE,
    Cell,
)
from shengyun.native.kernel import Record, Span, Table, among, kernel, trusted, u8

# The classes of tokens that `English.word_classes` does not list.
EDGE_CLASS, COMMA_CLASS, NAME_CLASS, ING_CLASS, ED_CLASS, LY_CLASS, S_CLASS, UNKNOWN_CLASS = range(
    -8, 0
)


class Token(Record):
    """A word or a punctuation mark near a homograph."""

    start: int  # its range in the cells
    end: int
    key: int  # the CRC of its small letters
    kind: int  # its word class
    is_capitalised: bool


@kernel
def key_of_word(lower: Table[u8]) -> int:
    """Returns the CRC by which the tables know a word in small letters."""
    state = -1
    for letter in lower:
        state = crc_step(state, letter)
    return state


@kernel
def listed_class(english: English, key: int) -> int:
    """Returns the class of the word with this key, or 0 if it is not listed."""
    return hashed_value(trusted(english.word_classes), key)


@kernel
def _is_silent(cell: Cell) -> bool:
    """Returns whether a cell is passed over between tokens, as a space or a quote is."""
    is_markup = cell.shape in (WHITESPACE, BOUNDARY) or (cell.shape >= MARK and cell.shape != PAUSE)
    return is_markup or (cell.shape == PUNCTUATION and among(cell.code, "“”‘’\"'-"))


@kernel
def _guessed_class(ending: int) -> int:
    """Guesses a word's class from its last three letters, which `ending` holds a byte each."""
    if ending == ord("i") << 16 | ord("n") << 8 | ord("g"):
        return ING_CLASS
    if ending & 0xFFFF == ord("e") << 8 | ord("d"):
        return ED_CLASS
    if ending & 0xFFFF == ord("l") << 8 | ord("y"):
        return LY_CLASS
    return S_CLASS if ending & 0xFF == ord("s") else UNKNOWN_CLASS


@kernel
def _is_inside(cells: Span[Cell], at: int) -> bool:
    """Returns whether a word continues into the cell at `at`."""
    if not 0 < at < len(cells) or cells[at].flags & BEGINS_TOKEN:
        return False
    return cells[at].shape == cells[at - 1].shape == LETTER


@kernel
def load_token(english: English, cells: Span[Cell], at: int, step: int, token: Token) -> None:
    """Loads the first token from `at`, in steps of 1 or -1.

    Chinese and the end of a sentence have EDGE_CLASS.
    """
    while 0 <= at < len(cells) and _is_silent(cells[at]):
        at += step
    token.start, token.end, token.key, token.kind, token.is_capitalised = (
        at,
        at + 1,
        0,
        EDGE_CLASS,
        False,
    )
    if not 0 <= at < len(cells) or cells[at].shape != LETTER:
        is_inner = 0 <= at < len(cells) and among(cells[at].code, ",，()（）—")
        token.kind = COMMA_CLASS if is_inner else EDGE_CLASS
        return
    while _is_inside(cells, token.start):
        token.start -= 1
    while _is_inside(cells, token.end):
        token.end += 1
    token.key, token.is_capitalised, ending = -1, is_capital(cells[token.start].code), 0
    for cell in cells[token.start : token.end]:
        letter = APOSTROPHE if cell.code == ord("’") else (cell.code | 0x20) & 0xFF
        token.key, ending = crc_step(token.key, letter), (ending << 8 | letter) & 0xFFFFFF
    guess = NAME_CLASS if token.is_capitalised else _guessed_class(ending)
    token.kind = listed_class(english, token.key) or guess
