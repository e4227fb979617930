"""Chooses between an English word's two readings, by a linear model of the words round it."""

from shengyun.core.formats.checksum import crc_step, hashed_value
from shengyun.core.formats.language.english import AS_NOUN, AS_VERB, BY_SENSE, FIRST_GROUP, English
from shengyun.core.text.english.inflections import add_ending
from shengyun.core.text.english.strings import String, ends_with, extend, is_listed, listed
from shengyun.core.text.english.word_classes import EDGE, Token, key_of_word, take_token
from shengyun.core.text.input.cells import Cell
from shengyun.native.kernel import Record, Span, Table, i32, kernel, local, room, trusted, u8

_REACH = 7  # tokens on each side
_MOST_CLUES = 40 + 4 * _REACH


class Clues(Record):
    """The hashed features of a homograph's context, and the tokens that they come from.

    First come those that all noun-verb homographs share, then from `first_own` the word's own for
    its neighbours, and from `first_far` its own for every token in reach.
    """

    keys: Span[i32] = room(_MOST_CLUES)
    count: int
    first_own: int
    first_far: int
    tokens: Span[Token] = room(2 * _REACH + 1)


@kernel
def _add(clues: Clues, owner: int, name: int, first: int, second: int = 0) -> None:
    """Appends the key of one feature: the template number `name`, with up to two values.

    `owner` is a hash of the word, or a small number for weights that words share.
    """
    state = crc_step(owner, name)
    for value in (first, second):
        for shift in range(0, 32, 8):
            state = crc_step(state, value >> shift & 255)
    clues.keys[clues.count] = state
    clues.count += 1


@kernel
def _take_tokens(english: English, cells: Span[Cell], start: int, tokens: Span[Token]) -> None:
    """Loads the word at `start` into the middle of `tokens`, and its context on each side."""
    take_token(english, cells, start, 1, tokens[_REACH])
    for far in range(1, _REACH + 1):
        left, right = tokens[_REACH - far + 1], tokens[_REACH + far - 1]
        before = -1 if left.kind == EDGE else left.start - 1
        take_token(english, cells, before, -1, tokens[_REACH - far])
        take_token(english, cells, -1 if right.kind == EDGE else right.end, 1, tokens[_REACH + far])


@kernel
def _add_neighbours(clues: Clues, owner: int) -> None:
    """Adds a bias feature, and features of the nearest tokens."""
    before, word, after = clues.tokens[_REACH - 1], clues.tokens[_REACH], clues.tokens[_REACH + 1]
    _add(clues, owner, 0, 0)
    _add(clues, owner, 1, word.is_capitalised, before.kind == EDGE)
    _add(clues, owner, 2, before.key)
    _add(clues, owner, 3, after.key)
    _add(clues, owner, 4, before.kind)
    _add(clues, owner, 5, after.kind)
    _add(clues, owner, 6, before.kind, after.kind)
    _add(clues, owner, 7, clues.tokens[_REACH - 2].kind, before.kind)


@kernel
def _add_grammar(clues: Clues) -> None:
    """Adds the shared features that hold whether or not the word ends in s."""
    earlier, before = clues.tokens[_REACH - 2], clues.tokens[_REACH - 1]
    after, later = clues.tokens[_REACH + 1], clues.tokens[_REACH + 2]
    _add_neighbours(clues, 0)
    _add(clues, 0, 8, earlier.key, before.key)
    _add(clues, 0, 9, after.kind, later.kind)
    _add(clues, 0, 10, clues.tokens[_REACH - 3].kind << 8 ^ earlier.kind, before.kind)
    _add(clues, 0, 11, before.is_capitalised + 2 * after.is_capitalised, earlier.kind == EDGE)
    _add(clues, 0, 12, earlier.kind << 8 ^ before.kind, after.kind)
    _add(clues, 0, 13, before.kind, after.key)


@kernel
def find_clues(
    english: English, cells: Span[Cell], start: int, stem: Table[u8], has_s: bool, clues: Clues
) -> None:
    """Extracts the features of the word at `start`, which is `stem`, with an s if `has_s`."""
    _take_tokens(english, cells, start, clues.tokens)
    clues.count, own = 0, key_of_word(stem)
    if not is_listed(english, BY_SENSE, stem):
        _add_grammar(clues)
        _add_neighbours(clues, 1 + has_s)
    clues.first_own = clues.count
    _add_neighbours(clues, crc_step(own, has_s))
    clues.first_far = clues.count
    for at, token in enumerate(clues.tokens):
        if at != _REACH and token.kind != EDGE:
            _add(clues, own, 14, token.key)
            if token.kind >= FIRST_GROUP or is_listed(english, BY_SENSE, stem):
                _add(clues, own, 15, token.kind, at < _REACH)


@kernel
def choose_reading(
    english: English, cells: Span[Cell], start: int, word: Table[u8], phones: String
) -> bool:
    """Appends the phones that context favours for `word`, the one at `start` in small letters.

    Returns False if the dictionary's reading stands.
    """
    has_s = ends_with(word, b"s") and not is_listed(english, AS_VERB, word)
    stem, clues, score = word[: len(word) - has_s], local(Clues), 0
    if not is_listed(english, AS_VERB, stem):
        return False
    find_clues(english, cells, start, stem, has_s, clues)
    for key in clues.keys[: clues.count]:
        score += hashed_value(trusted(english.homograph_weights), key)
    extend(phones, listed(english, AS_VERB if score > 0 else AS_NOUN, stem))
    if has_s and phones.count:
        add_ending(english, b"s", phones)
    return phones.count > 0
