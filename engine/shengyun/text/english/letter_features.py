"""What the letter-to-sound network sees. Training and speaking share this.

A word is sounded from its end, since endings decide the stress.
"""

from shengyun.records import NamedTuple
from shengyun.text.english.dictionary_format import ALPHABET, MOST_OUTPUTS

_BEFORE, _AFTER = 7, 6  # letters seen on each side
_FIRST_LETTERS, _LAST_LETTERS = 2, 3
_CODES = {letter: code for code, letter in enumerate(ALPHABET, 1)}
_SYMBOLS = len(ALPHABET) + 1
_MOST_VOWELS = 5
_COUNTS_AT = (_BEFORE + 1 + _AFTER + _FIRST_LETTERS + _LAST_LETTERS) * _SYMBOLS
_STRESS_AT = _COUNTS_AT + _MOST_VOWELS + 1
_SOUNDS_AT = _STRESS_AT + 2 * 4**3
FEATURES = _SOUNDS_AT + 4 * MOST_OUTPUTS


class History(NamedTuple):
    """What the later letters were given. Output 0 is silence."""

    previous: int = 0
    sounded: int = 0  # the latest two that were not silent
    sounded_before: int = 0
    vowel: int = 0  # the latest with a vowel
    stresses: int = 0  # of the latest three vowels, in base 4
    has_main_stress: bool = False

    def after(self, output: int, phones: str) -> "History":
        if not phones:
            return History(0, *self[1:])
        vowel, stresses = self.vowel, self.stresses
        for mark in reversed(phones):
            if mark in "012":
                vowel, stresses = output, stresses % 16 * 4 + int(mark) + 1
        stressed = self.has_main_stress or "1" in phones
        return History(output, output, self.sounded, vowel, stresses, stressed)

    def features(self) -> list[int]:
        return [
            _STRESS_AT + 2 * self.stresses + self.has_main_stress,
            *(_SOUNDS_AT + slot * MOST_OUTPUTS + self[slot] for slot in range(4)),
        ]


def spelling_features(word: str) -> list[list[int]]:
    """For each letter: those round it, those at the word's ends, and the vowel groups before it."""
    padded = [0] * _BEFORE + [_CODES[letter] for letter in word] + [0] * _AFTER
    ends = padded[_BEFORE:][:_FIRST_LETTERS] + padded[:-_AFTER][-_LAST_LETTERS:]
    found, vowels = [], 0
    for at, letter in enumerate(word):
        seen = padded[at : at + _BEFORE + 1 + _AFTER] + ends
        row = [slot * _SYMBOLS + code for slot, code in enumerate(seen)]
        found.append([*row, _COUNTS_AT + min(vowels, _MOST_VOWELS)])
        vowels += letter in "aeiouy" and word[at + 1 : at + 2] not in tuple("aeiouy")
    return found
