"""Judges whether a string of small letters is spelled as an English word could be."""

from shengyun.core.formats.language.english import WRITTEN_CODAS, WRITTEN_ONSETS, English
from shengyun.core.text.english.strings import is_listed
from shengyun.native.kernel import Table, kernel, u8

_VOWEL_LETTERS = b"aeiouy"
# More consonants than these cannot be said at a word's start, at its end, or anywhere.
_MAX_FIRST, _MAX_LAST, _MAX_CONSONANTS = 3, 4, 6


@kernel
def _is_onset(english: English, letters: Table[u8]) -> bool:
    """Returns whether the letters, which may be none, can begin a syllable."""
    return not len(letters) or is_listed(english, WRITTEN_ONSETS, letters)


@kernel
def _is_coda(english: English, letters: Table[u8]) -> bool:
    """Returns whether the letters, which may be none, can end a syllable."""
    return not len(letters) or is_listed(english, WRITTEN_CODAS, letters)


@kernel
def _next_vowel(word: Table[u8], at: int) -> int:
    """Returns the index of the first vowel from `at`, or the end. A y before one is a consonant."""
    while at < len(word) and word[at] not in _VOWEL_LETTERS:
        at += 1
    return at + (word[at] == ord("y") and word[at + 1] in b"aeiou")


@kernel
def is_pronounceable_acronym(english: English, word: Table[u8]) -> bool:
    """Returns whether a word is one or two plain syllables, as an acronym said as a word is."""
    first = _next_vowel(word, 0)
    if not first or word[first] not in b"aeiou" or not _is_onset(english, word[:first]):
        return False
    second = _next_vowel(word, first + 1)
    if second == len(word):
        return _is_coda(english, word[first + 1 :])
    for cut in range(first + 1, second):
        if _is_coda(english, word[first + 1 : cut]) and _is_onset(english, word[cut:second]):
            return _is_coda(english, word[second + 1 :])
    return False


@kernel
def begins_like_a_word(english: English, word: Table[u8]) -> bool:
    """Returns whether a word has a vowel, and a possible onset before it, with or without an s."""
    at = 0
    while at < len(word) and word[at] not in _VOWEL_LETTERS:
        at += 1
    is_onset = _is_onset(english, word[:at])
    return at < len(word) and (is_onset or (word[0] == ord("s") and _is_onset(english, word[1:at])))


@kernel
def is_unpronounceable(english: English, word: Table[u8]) -> bool:
    """Returns whether a word has consonants that cannot be said together.

    A word of three letters is held to the lists of onsets and codas.
    """
    consonants, first, last = 0, len(word), 0  # the vowels are from `first` up to `last`
    for at, letter in enumerate(word):
        consonants += 1
        if letter in _VOWEL_LETTERS:
            consonants, first, last = 0, min(first, at), at + 1
        if consonants > _MAX_CONSONANTS:
            return True
    if len(word) != 3:
        return first > _MAX_FIRST or consonants > _MAX_LAST
    if (
        first == 0 and word[1] not in _VOWEL_LETTERS and last == 3
    ):  # only a silent e can follow a coda
        return not (word[2] == ord("e") and _is_coda(english, word[1:2]))
    return not (last and _is_onset(english, word[:first]) and _is_coda(english, word[last:]))
