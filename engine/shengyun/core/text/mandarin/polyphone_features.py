"""Scores a polyphone's readings by hashed features of its context, and by meaning vectors.

A feature is a short string, such as `<w银行` for the word before. Only its CRC-32 is ever made.
Each `_hash_` function adds to a CRC's state and returns the new state.
"""

import math

from shengyun.core.formats.checksum import crc_step, hashed_value
from shengyun.core.formats.language.lexicon import FAMILY_NAME, Lexicon
from shengyun.core.formats.language.polyphones import (
    MEANING,
    MEANING_SCALE,
    NEARBY,
    POLYPHONE_WEIGHT_SCALE,
    VIEWS,
    Polyphones,
)
from shengyun.core.text.clause.positions import Position
from shengyun.core.text.mandarin.rules import apply_rules, character_at, word_start
from shengyun.native.kernel import Record, Span, Table, clear, f32, i32, kernel, room, trusted, u8

_MAX_POLYPHONE_FEATURES = 20 + 2 * NEARBY
_CRC_START = -1  # the state of a CRC before its first byte
_HEAD_REACH = 6  # words


class PolyphoneFeatures(Record):
    """The features of one polyphone's context.

    The keys begin with the bias feature, which always holds, and those for the two neighbours.
    """

    keys: Span[i32] = room(_MAX_POLYPHONE_FEATURES)
    count: int
    first_nearby: int  # from here on, each key is of a character that is merely near
    # Meaning vectors for each side: the nearest character's, the next one's, and a scaled sum of
    # all nearby.
    views: Span[f32] = room(VIEWS * MEANING)


@kernel
def _hash_character(state: int, code: int) -> int:
    """Hashes one character, as UTF-8."""
    trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000)
    state = crc_step(state, code >> 6 * trailing | (0xF80 >> trailing if trailing else 0))
    for left in range(trailing - 1, -1, -1):
        state = crc_step(state, 0x80 | code >> 6 * left & 63)
    return state


@kernel
def _hash_name(name: Table[u8], state: int = _CRC_START) -> int:
    """Hashes an ASCII string, which by default starts a new feature."""
    for code in name:
        state = crc_step(state, code)
    return state


@kernel
def _hash_text(state: int, text: Table[Position], start: int, count: int = 1) -> int:
    """Hashes `count` characters of the clause from `start`."""
    for at in range(start, start + count):
        state = _hash_character(state, character_at(text, at))
    return state


@kernel
def _hash_word(state: int, text: Table[Position], start: int) -> int:
    """Hashes the word at `start`, or `|` outside the clause."""
    size = text[start].size
    return _hash_text(state, text, start, size) if size else _hash_name(b"|", state)


@kernel
def _hash_tag(state: int, position: Position) -> int:
    """Hashes a position's tag, or `|` outside the clause."""
    return crc_step(state, position.tag if position.size else ord("|"))


@kernel
def _hash_number(state: int, value: int) -> int:
    """Hashes a number below twenty, in decimal."""
    return crc_step(_hash_name(b"1", state) if value > 9 else state, ord("0") + value % 10)


@kernel
def _add(features: PolyphoneFeatures, state: int) -> None:
    """Finishes a feature's CRC, and appends it as a key."""
    features.keys[features.count] = ~state
    features.count += 1


@kernel
def _add_head(features: PolyphoneFeatures, text: Table[Position], at: int) -> None:
    """Adds features for what comes first after the word: a verb, 的, or neither."""
    kind = placed = _hash_name(b"head")
    for distance in range(_HEAD_REACH):
        word = text[word_start(text, at, distance + 1)]
        if word.tag == ord("v") or (word.size == 1 and word.plain == ord("的")):
            kind = _hash_tag(kind, word)
            placed = _hash_number(kind, min(distance, 3))
            break
    _add(features, placed)
    _add(features, _hash_tag(kind, text[word_start(text, at, -1)]))


@kernel
def _add_words(features: PolyphoneFeatures, text: Table[Position], at: int) -> None:
    """Adds features for the polyphone's own word and the words round it."""
    own, left, right = text[at], word_start(text, at, -1), word_start(text, at, 1)
    before, after = text[left], text[right]
    is_first, is_last = own.offset == 0, right == at + 1
    if own.size > 1:
        _add(features, _hash_word(_hash_name(b"="), text, at - own.offset))
        _add(
            features,
            _hash_number(
                _hash_number(_hash_number(_hash_tag(_hash_name(b"="), own), is_first), is_last),
                own.size,
            ),
        )
    _add(features, _hash_word(_hash_name(b"<w"), text, left))
    _add(features, _hash_word(_hash_name(b">w"), text, right))
    place = _hash_number(_hash_number(_CRC_START, is_first), is_last)
    back, on = _hash_name(b"<", place), _hash_name(b">", place)
    _add(features, _hash_number(_hash_tag(back, before), max(before.size, 1)))
    _add(features, _hash_number(_hash_tag(on, after), max(after.size, 1)))
    _add(features, _hash_tag(_hash_tag(back, text[left - 1]), before))
    _add(features, _hash_tag(_hash_tag(on, after), text[right + after.size]))
    _add(features, _hash_tag(_hash_name(b"_", _hash_tag(place, before)), after))
    _add_head(features, text, at)


@kernel
def _add_meaning_vectors(
    lexicon: Lexicon, model: Polyphones, text: Table[Position], at: int, step: int, views: Span[f32]
) -> None:
    """Fills in the three meaning vectors of one side: the left if `step` is -1, else the right."""
    count = min(NEARBY, len(text) - 1 - at if step > 0 else at)
    for distance in range(count):
        row = lexicon.characters[text[at + step * (distance + 1)].number].row
        meaning = trusted(model.meanings[row * MEANING : (row + 1) * MEANING])
        share = 1 / (MEANING_SCALE * math.sqrt(count))
        for axis, value in enumerate(meaning):
            views[2 * MEANING + axis] += value * share
        for axis in range(len(meaning) if distance < 2 else 0):
            views[distance * MEANING + axis] = meaning[axis] / MEANING_SCALE


@kernel
def find_polyphone_features(
    lexicon: Lexicon, model: Polyphones, text: Table[Position], at: int, features: PolyphoneFeatures
) -> None:
    """Extracts the features of the character at `at`, in a clause whose words are known."""
    clear(features)
    _add(features, _CRC_START)
    for count in (1, 2):
        _add(features, _hash_text(_hash_name(b"<"), text, at - count, count))
        _add(features, _hash_text(_hash_name(b">"), text, at + 1, count))
    _add(features, _hash_text(_hash_name(b"_", _hash_text(_CRC_START, text, at - 1)), text, at + 1))
    _add(features, _hash_text(_hash_name(b"<<"), text, at - 2))
    _add(features, _hash_text(_hash_name(b">>"), text, at + 2))
    named = _hash_number(_hash_name(b"name"), apply_rules(lexicon, FAMILY_NAME, text, at - 1))
    _add(features, _hash_number(named, apply_rules(lexicon, FAMILY_NAME, text, at - 2)))
    _add_words(features, text, at)
    features.first_nearby = features.count
    for place in range(max(at - NEARBY, 0), min(at + NEARBY + 1, len(text) + 2)):
        if place != at:
            _add(features, _hash_text(_hash_name(b"(" if place < at else b")"), text, place))
    _add_meaning_vectors(lexicon, model, text, at, -1, features.views)
    _add_meaning_vectors(lexicon, model, text, at, 1, features.views[VIEWS // 2 * MEANING :])


@kernel
def score_features(model: Polyphones, lesson: int, features: PolyphoneFeatures) -> float:
    """Returns the features' score in nats for one reading. `lesson` is the index of its weights."""
    own, following, total = model.lessons[lesson], model.lessons[lesson + 1], 0.0
    entries = trusted(model.clues[own.clues : following.clues])
    for key in features.keys[: features.count]:
        total += hashed_value(entries, key)
    affinities = model.affinities[own.affinities : following.affinities]
    for axis, affinity in enumerate(affinities[: len(features.views)]):
        total += affinity * features.views[axis]
    return total / POLYPHONE_WEIGHT_SCALE
