"""Chooses between an English word's two readings, by a linear model of the words round it."""

from shengyun.core.formats.checksum import crc_step, hashed_value
from shengyun.core.formats.language.english import AS_NOUN, AS_VERB, BY_SENSE, FIRST_GROUP, English
from shengyun.core.text.english.inflections import add_ending
from shengyun.core.text.english.strings import String, ends_with, extend, is_listed, list_value
from shengyun.core.text.english.word_classes import EDGE_CLASS, Token, key_of_word, load_token
from shengyun.core.text.input.cells import Cell
from shengyun.native.kernel import Record, Span, Table, i32, kernel, local, room, trusted, u8

_CONTEXT_TOKENS = 7  # tokens on each side
_MAX_HOMOGRAPH_FEATURES = 40 + 4 * _CONTEXT_TOKENS


class HomographFeatures(Record):
    """The hashed features of a homograph's context, and the tokens that they come from.

    First come those that all noun-verb homographs share, then from `first_own` the word's own for
    its neighbours, and from `first_far` its own for every token in reach.
    """

    keys: Span[i32] = room(_MAX_HOMOGRAPH_FEATURES)
    count: int
    first_own: int
    first_far: int
    tokens: Span[Token] = room(2 * _CONTEXT_TOKENS + 1)


@kernel
def _add(features: HomographFeatures, owner: int, name: int, first: int, second: int = 0) -> None:
    """Appends the key of one feature: the template number `name`, with up to two values.

    `owner` is a hash of the word, or a small number for weights that words share.
    """
    state = crc_step(owner, name)
    for value in (first, second):
        for shift in range(0, 32, 8):
            state = crc_step(state, value >> shift & 255)
    features.keys[features.count] = state
    features.count += 1


@kernel
def _load_tokens(english: English, cells: Span[Cell], start: int, tokens: Span[Token]) -> None:
    """Loads the word at `start` into the middle of `tokens`, and its context on each side."""
    load_token(english, cells, start, 1, tokens[_CONTEXT_TOKENS])
    for far in range(1, _CONTEXT_TOKENS + 1):
        left, right = tokens[_CONTEXT_TOKENS - far + 1], tokens[_CONTEXT_TOKENS + far - 1]
        before = -1 if left.kind == EDGE_CLASS else left.start - 1
        load_token(english, cells, before, -1, tokens[_CONTEXT_TOKENS - far])
        load_token(
            english,
            cells,
            -1 if right.kind == EDGE_CLASS else right.end,
            1,
            tokens[_CONTEXT_TOKENS + far],
        )


@kernel
def _add_neighbours(features: HomographFeatures, owner: int) -> None:
    """Adds a bias feature, and features of the nearest tokens."""
    before, word, after = (
        features.tokens[_CONTEXT_TOKENS - 1],
        features.tokens[_CONTEXT_TOKENS],
        features.tokens[_CONTEXT_TOKENS + 1],
    )
    _add(features, owner, 0, 0)
    _add(features, owner, 1, word.is_capitalised, before.kind == EDGE_CLASS)
    _add(features, owner, 2, before.key)
    _add(features, owner, 3, after.key)
    _add(features, owner, 4, before.kind)
    _add(features, owner, 5, after.kind)
    _add(features, owner, 6, before.kind, after.kind)
    _add(features, owner, 7, features.tokens[_CONTEXT_TOKENS - 2].kind, before.kind)


@kernel
def _add_grammar(features: HomographFeatures) -> None:
    """Adds the shared features that hold whether or not the word ends in s."""
    earlier, before = features.tokens[_CONTEXT_TOKENS - 2], features.tokens[_CONTEXT_TOKENS - 1]
    after, later = features.tokens[_CONTEXT_TOKENS + 1], features.tokens[_CONTEXT_TOKENS + 2]
    _add_neighbours(features, 0)
    _add(features, 0, 8, earlier.key, before.key)
    _add(features, 0, 9, after.kind, later.kind)
    _add(
        features, 0, 10, features.tokens[_CONTEXT_TOKENS - 3].kind << 8 ^ earlier.kind, before.kind
    )
    _add(
        features,
        0,
        11,
        before.is_capitalised + 2 * after.is_capitalised,
        earlier.kind == EDGE_CLASS,
    )
    _add(features, 0, 12, earlier.kind << 8 ^ before.kind, after.kind)
    _add(features, 0, 13, before.kind, after.key)


@kernel
def find_homograph_features(
    english: English,
    cells: Span[Cell],
    start: int,
    stem: Table[u8],
    has_s: bool,
    features: HomographFeatures,
) -> None:
    """Extracts the features of the word at `start`, which is `stem`, with an s if `has_s`."""
    _load_tokens(english, cells, start, features.tokens)
    features.count, own = 0, key_of_word(stem)
    if not is_listed(english, BY_SENSE, stem):
        _add_grammar(features)
        _add_neighbours(features, 1 + has_s)
    features.first_own = features.count
    _add_neighbours(features, crc_step(own, has_s))
    features.first_far = features.count
    for at, token in enumerate(features.tokens):
        if at != _CONTEXT_TOKENS and token.kind != EDGE_CLASS:
            _add(features, own, 14, token.key)
            if token.kind >= FIRST_GROUP or is_listed(english, BY_SENSE, stem):
                _add(features, own, 15, token.kind, at < _CONTEXT_TOKENS)


@kernel
def disambiguate_homograph(
    english: English, cells: Span[Cell], start: int, word: Table[u8], phones: String
) -> bool:
    """Appends the phones that context favours for `word`, the one at `start` in small letters.

    Returns False if the dictionary's reading stands.
    """
    has_s = ends_with(word, b"s") and not is_listed(english, AS_VERB, word)
    stem, features, score = word[: len(word) - has_s], local(HomographFeatures), 0
    if not is_listed(english, AS_VERB, stem):
        return False
    find_homograph_features(english, cells, start, stem, has_s, features)
    for key in features.keys[: features.count]:
        score += hashed_value(trusted(english.homograph_weights), key)
    extend(phones, list_value(english, AS_VERB if score > 0 else AS_NOUN, stem))
    if has_s and phones.count:
        add_ending(english, b"s", phones)
    return phones.count > 0
