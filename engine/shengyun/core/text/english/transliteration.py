"""Finds the Mandarin syllables nearest to an English word, for a voice that has no English."""

from shengyun.core.formats.language.english import LETTER_STAND_INS, English
from shengyun.core.phonology.phones import NEUTRAL_TONE
from shengyun.core.phonology.sounds import (
    ENGLISH_BASE,
    ENGLISH_MASK,
    PRIMARY_BITS,
    SECONDARY_BITS,
    STRESS_MASK,
    SYLLABLE_BREAK,
    TONE_MASK,
    WORD_END,
    phone_code,
)
from shengyun.core.text.english.strings import String, append, contents, emptied, list_value
from shengyun.core.text.english.syllabification import (
    MAX_WORD_SYLLABLES,
    ReadingBuffer,
    add_sound,
    add_syllables,
    next_vowel,
    start_reading,
)
from shengyun.core.text.lexicon.parse_errors import MAX_WORD_PHONES
from shengyun.native.kernel import Record, Span, Table, copy, kernel, local, room, u8, u16

MAX_TRANSLITERATION = MAX_WORD_SYLLABLES
MAX_WORD_SOUNDS = MAX_WORD_PHONES + MAX_WORD_SYLLABLES  # with its breaks and its WORD_END

# The dimensions of the table of syllables. Pairs of consonants that Mandarin says as one take the
# numbers after the real consonants.
FUSED = ("TR", "DR", "TS", "DZ")
FIRST_VOWEL = phone_code("AA")
_TR, _DR, _TS, _DZ = range(FIRST_VOWEL, FIRST_VOWEL + len(FUSED))
CONSONANT_COUNT, GLIDE_COUNT, VOWEL_COUNT, CODA_COUNT = (
    _DZ + 1,
    3,
    phone_code("UW") + 1 - FIRST_VOWEL,
    5,
)
_NO_CODA, _BEFORE_N, _BEFORE_NG, _BEFORE_L, _BEFORE_R = range(CODA_COUNT)

_B, _D, _P, _T, _K, _S, _Z, _M, _N, _NG = map(phone_code, "B D P T K S Z M N NG".split())
_L, _R, _W, _Y, _AH0, _SCHWA, _OY = map(phone_code, "L R W Y AH0 AX OY".split())
_LEVEL_TONE, _FALLING_TONE = 1, 4


class _DraftSyllables(Record):
    """A word's syllables before `_assign_tones`.

    Those that stand for a vowel have the level tone, and the others the neutral.
    """

    syllables: Span[u16] = room(2 * MAX_WORD_SOUNDS)


@kernel
def _fused(phones: Table[u8], fused: String) -> Span[u8]:
    """Copies phones to `fused`, with each of TR, DR, TS and DZ as one, and returns them."""
    fused.count = 0
    for phone in phones:
        last = contents(fused)[fused.count - 1]
        if (last == _T and phone in (_R, _S)) or (last == _D and phone in (_R, _Z)):
            fused.items[fused.count - 1] = (_TR if phone == _R else _TS) + (last == _D)
        else:
            append(fused, phone)
    return fused.items[: fused.count]


@kernel
def _nearest_syllable(
    english: English, onset: Table[u8], vowel: int, coda_class: int
) -> tuple[int, int]:
    """Returns the nearest toneless syllable, or 0, and how many consonants it covers.

    They are counted from the end of `onset`.
    """
    last, rhyme = onset[len(onset) - 1], (vowel - FIRST_VOWEL) * CODA_COUNT + coda_class
    if len(onset) > 1 and last in (_W, _Y):
        head = onset[len(onset) - 2] * GLIDE_COUNT + 1 + (last == _Y)
        body = english.syllable_stand_ins[head * VOWEL_COUNT * CODA_COUNT + rhyme]
        if body:
            return body, 2
    return english.syllable_stand_ins[last * GLIDE_COUNT * VOWEL_COUNT * CODA_COUNT + rhyme], min(
        len(onset), 1
    )


@kernel
def _coda_class(coda: Table[u8], following: int) -> int:
    """Returns the class of a coda, for the table. An M before B or P counts as N."""
    if coda[0] == _N or (coda[0] == _M and (coda[1] or following) in (_B, _P)):
        return _BEFORE_N
    if coda[0] in (_L, _R):
        return _BEFORE_L if coda[0] == _L else _BEFORE_R
    return _BEFORE_NG if coda[0] == _NG else _NO_CODA


@kernel
def _add_consonants(english: English, found: ReadingBuffer, phones: Table[u8]) -> None:
    """Appends a syllable in the neutral tone for each consonant that has no vowel."""
    for phone in phones:
        add_sound(found, english.consonant_stand_ins[phone] + NEUTRAL_TONE)


@kernel
def _add_syllable(
    english: English, found: ReadingBuffer, phones: Table[u8], following: int
) -> None:
    """Appends the Mandarin syllables for an English one. `following` is the next phone, or 0."""
    at = next_vowel(phones, 0)
    onset, coda = _fused(phones[:at], local(String)), _fused(phones[at + 1 :], local(String))
    is_last_of_many = found.count and not (len(coda) or following)  # as the end of "data"
    vowel = _SCHWA if phones[at] == _AH0 and not is_last_of_many else phones[at] & ENGLISH_MASK
    if len(onset) > 1 and onset[0] == _S:  # after which no stop is aspirated
        onset[1] += (_B - _P) * (onset[1] in (_P, _T, _K)) + (onset[1] == _TR)
    coda_class = _coda_class(coda, following)
    body, taken = _nearest_syllable(english, onset, vowel, coda_class)
    if not body:
        coda_class = _NO_CODA
        body, taken = _nearest_syllable(english, onset, vowel, coda_class)
    _add_consonants(english, found, onset[: len(onset) - taken])
    add_sound(found, body + _LEVEL_TONE)
    if vowel == _OY:
        add_sound(found, english.consonant_stand_ins[_Y] + NEUTRAL_TONE)
    _add_consonants(english, found, coda[int(coda_class != _NO_CODA) :])


@kernel
def _assign_tones(found: Span[u16], is_stressed: bool, syllables: Span[u16]) -> int:
    """Copies the syllables out with their final tones, and returns their number.

    The tones are level up to a fall on the last vowel, which sounds like an English word said
    alone. None is the third tone, and the first is never neutral, so none sets off third-tone
    sandhi. If there are too many syllables, some that stand for a lone consonant are dropped.
    """
    first = len(found)  # those that are kept gather at the end
    for at in range(len(found) - 1, -1, -1):
        is_full = found[at] & TONE_MASK == _LEVEL_TONE
        if is_full or at + len(found) - first < MAX_TRANSLITERATION:
            first -= 1
            found[first] = found[at] + (_FALLING_TONE - _LEVEL_TONE) * (is_full and is_stressed)
            is_stressed = is_stressed and not is_full
    if found[first] & TONE_MASK == NEUTRAL_TONE:
        found[first] += _LEVEL_TONE - NEUTRAL_TONE
    count = min(len(found) - first, MAX_TRANSLITERATION)
    copy(found[first : first + count], syllables)
    return count


@kernel
def transliterate(english: English, sounds: Table[u16], syllables: Span[u16]) -> tuple[int, int]:
    """Transliterates the English word that `sounds` start with, or copies one Mandarin syllable.

    Returns how many sounds it used, counting WORD_END, and how many syllables it wrote. Both are at
    least 1. `syllables` must have room for MAX_TRANSLITERATION.
    """
    if sounds[0] < ENGLISH_BASE:
        syllables[0] = sounds[0]
        return 1, 1
    word, name, is_stressed = emptied(local(String)), emptied(local(String)), False
    for sound in sounds[: MAX_WORD_SOUNDS - 1]:
        if sound < ENGLISH_BASE or sound == WORD_END:
            break
        is_stressed |= sound & STRESS_MASK == PRIMARY_BITS
        append(word, sound)
        if sound != ENGLISH_BASE + SYLLABLE_BREAK:  # a letter's name is listed with a main stress
            append(
                name,
                sound - (SECONDARY_BITS - PRIMARY_BITS) * (sound & STRESS_MASK == SECONDARY_BITS),
            )
    phones, used = contents(word), word.count + (sounds[word.count] == WORD_END)
    found = start_reading(syllables[:MAX_TRANSLITERATION], local(ReadingBuffer))
    if add_syllables(found, list_value(english, LETTER_STAND_INS, contents(name))):
        return used, found.count
    start_reading(local(_DraftSyllables).syllables, found)
    start = 0
    for end in range(len(phones) + 1):
        if phones[end] == SYLLABLE_BREAK:
            _add_syllable(english, found, phones[start:end], phones[end + 1])
            start = end + 1
    return used, _assign_tones(found.sounds[: found.count], is_stressed, syllables)
