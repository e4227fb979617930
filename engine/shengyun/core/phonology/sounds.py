"""Encodes readings as numbers: Mandarin syllables, and English phones with their stress."""

from collections.abc import Iterable

from shengyun.core.phonology import phones

# A body is a syllable without tone or erhua. A Mandarin syllable's code is its index in BODIES
# times BODY, plus ERHUA if it has that, plus its tone from 1 to 5. Code 0 is no syllable.
# Body 1 is the suffix 儿, until it joins the syllable before it.
BODY, ERHUA, TONE_MASK = 16, 8, 7
BODIES = ("", "r", *sorted(phones.syllables()))
TAIL = BODY + phones.NEUTRAL_TONE

# An English phone is its number in `phones.PHONES`, less ENGLISH_OFFSET, plus a vowel's stress.
# AH0 stands for AX.
ENGLISH_OFFSET, ENGLISH_MASK = phones.FIRST_ENGLISH - 1, 63
UNSTRESSED_BITS, PRIMARY_BITS, SECONDARY_BITS = 64, 128, 192  # ARPAbet's 0, 1 and 2
STRESS_MASK = 192
SYLLABLE_BREAK = 0

# A reading is a sequence of 16-bit codes. Each is a Mandarin syllable, or ENGLISH_BASE plus an
# English phone or SYLLABLE_BREAK. WORD_END closes each English word.
ENGLISH_BASE = 0x4000
WORD_END = ENGLISH_BASE + ENGLISH_MASK

_BODY_NUMBERS = {body: number for number, body in enumerate(BODIES)}
_STRESS_BITS = {"0": UNSTRESSED_BITS, "1": PRIMARY_BITS, "2": SECONDARY_BITS}


def syllable_code(pinyin: str) -> int:
    """Returns the code of a pinyin syllable with a tone number, such as `ni3`, `nar3` or `r5`."""
    body, tone = pinyin[:-1], int(pinyin[-1])
    if body in _BODY_NUMBERS:
        return _BODY_NUMBERS[body] * BODY + tone
    return _BODY_NUMBERS[body.removesuffix("r")] * BODY + ERHUA + tone


def syllable_name(code: int) -> str:
    """Returns the pinyin, with its tone number, of a syllable's code; or "" for 0."""
    return f"{BODIES[code // BODY]}{'r' * bool(code & ERHUA)}{code & TONE_MASK}" if code else ""


def phone_code(arpabet: str) -> int:
    """Returns the code of an ARPAbet phone such as `K` or `AH0`, or of the syllable break `.`."""
    if arpabet == ".":
        return SYLLABLE_BREAK
    return (
        phones.PHONE_ID[arpabet.rstrip("012")] - ENGLISH_OFFSET + _STRESS_BITS.get(arpabet[-1], 0)
    )


def phone_name(code: int) -> str:
    """Returns the ARPAbet for an English phone's code, or `.` for a syllable break."""
    if code == SYLLABLE_BREAK:
        return "."
    return phones.PHONES[(code & ENGLISH_MASK) + ENGLISH_OFFSET] + " 012"[code >> 6].strip()


def names_of(reading: Iterable[int]) -> tuple[str, ...]:
    """Spells out a reading: pinyin for each Mandarin syllable, ARPAbet for each English word."""
    names, word = [], []
    for sound in reading:
        if sound < ENGLISH_BASE:
            names.append(syllable_name(sound))
        elif sound != WORD_END:
            word.append(phone_name(sound - ENGLISH_BASE))
        else:
            names, word = [*names, " ".join(word)], []
    return tuple(names)
