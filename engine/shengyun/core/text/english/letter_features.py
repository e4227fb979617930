"""Computes the input features of the letter-to-sound network, for training and for speaking.

A word is pronounced from its end, since endings decide the stress.
"""

from shengyun.core.formats.language.english import ALPHABET, MAX_OUTPUTS
from shengyun.core.phonology.sounds import PRIMARY_BITS, STRESS_MASK, UNSTRESSED_BITS
from shengyun.core.text.english.strings import APOSTROPHE
from shengyun.native.kernel import Record, Span, Table, i16, kernel, u8

_LETTERS_BEFORE, _LETTERS_AFTER = 7, 6  # letters seen on each side
_FIRST_LETTERS, _LAST_LETTERS = 2, 3
_LETTERS_SEEN = _LETTERS_BEFORE + 1 + _LETTERS_AFTER + _FIRST_LETTERS + _LAST_LETTERS
_SYMBOLS = len(ALPHABET) + 1
_MAX_VOWELS = 5
_COUNTS_AT = _LETTERS_SEEN * _SYMBOLS
_STRESS_AT = _COUNTS_AT + _MAX_VOWELS + 1
_SOUNDS_AT = _STRESS_AT + 2 * 4**3
LETTER_FEATURE_COUNT = _SOUNDS_AT + 4 * MAX_OUTPUTS
# How many features of each kind are active for one letter.
SPELLING_FEATURES, HISTORY_FEATURES = _LETTERS_SEEN + 1, 5


class OutputHistory(Record):
    """The network's outputs for the later letters, which come first. Output 0 is silence."""

    previous: u8  # the latest output
    sounded: u8  # the latest two that were not silent
    sounded_before: u8
    vowel: u8  # the latest with a vowel
    stresses: u8  # of the latest three vowels, in base 4
    has_main_stress: bool


@kernel
def update_history(history: OutputHistory, output: int, phones: Table[u8]) -> None:
    """Adds one letter's output, which stands for `phones`, to the history."""
    history.previous = output if len(phones) else 0
    if len(phones):
        history.sounded_before, history.sounded = history.sounded, output
    for at in range(len(phones) - 1, -1, -1):
        stress = phones[at] & STRESS_MASK
        if stress:
            history.vowel = output
            history.stresses = history.stresses % 16 * 4 + stress // UNSTRESSED_BITS
            history.has_main_stress |= stress == PRIMARY_BITS


@kernel
def history_features(history: OutputHistory, features: Span[i16]) -> None:
    """Writes the indexes of the HISTORY_FEATURES features that a history makes active."""
    features[0] = _STRESS_AT + 2 * history.stresses + history.has_main_stress
    outputs = history.previous, history.sounded, history.sounded_before, history.vowel
    for slot, output in enumerate(outputs):
        features[1 + slot] = _SOUNDS_AT + slot * MAX_OUTPUTS + output


@kernel
def letter_number(letter: int) -> int:
    """Returns a letter's number in ALPHABET, from 1, or 0 for anything else, as beyond a word."""
    return letter - ord("a") + 2 if ord("a") <= letter <= ord("z") else letter == APOSTROPHE


@kernel
def spelling_features(word: Table[u8], at: int, features: Span[i16]) -> None:
    """Writes the indexes of the SPELLING_FEATURES features of the letter at `at`.

    They are the letters round it, those at the word's ends, and the number of vowel groups before
    it.
    """
    near, vowels = _LETTERS_BEFORE + 1 + _LETTERS_AFTER, 0
    for slot in range(_LETTERS_SEEN):
        place = at + slot - _LETTERS_BEFORE if slot < near else slot - near
        if slot >= near + _FIRST_LETTERS:
            place = len(word) + slot - _LETTERS_SEEN
        features[slot] = slot * _SYMBOLS + letter_number(word[place])
    for place in range(at):
        vowels += word[place] in b"aeiouy" and word[place + 1] not in b"aeiouy"
    features[_LETTERS_SEEN] = _COUNTS_AT + min(vowels, _MAX_VOWELS)
