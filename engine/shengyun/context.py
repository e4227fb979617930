"""Describes each phone of a phrase by its surroundings.

The builder labels recorded phones with these same rows, so training and speaking agree.
"""

from array import array
from functools import cache, lru_cache

from shengyun.core import phones
from shengyun.core.phones import ERHUA_TAIL, PHONE_ID, TAIL_TONE, parse
from shengyun.old_native import Region, call, zeros
from shengyun.records import NamedTuple
from shengyun.text.phrase import Phrase

# Columns of a row. Packs refer to them by number, so new ones go just before SYLLABLE.
(
    PHONE,
    PARTNER,  # a consonant's vowel; the consonant before a vowel in its syllable, or silence
    BEFORE,  # the phone before the syllable
    AFTER,  # the phone after the syllable
    TONE,
    WORD_POSITION,  # in the prosodic word
    TONE_BEFORE,  # 0 at the edge of the phrase
    TONE_AFTER,
    TONE_TWO_BEFORE,
    WORD_LENGTH,
    FROM_START,  # syllables, up to 15
    TO_END,
    PHRASE_LENGTH,
    PROGRESS,  # eighths of the phrase
    ENDING,
    LAST_ENDING,  # 1 + the ending on the last syllable, otherwise 0
    CONTINUES,  # 1 if the phrase is not the first of its sentence
    INITIAL_MANNER,
    PREVIOUS,  # the phone before this one
    NEXT,
    BREAK_BEFORE,  # the syllable
    BREAK_AFTER,
    FROM_BREAK,  # syllables of the prosodic phrase, up to 7
    TO_BREAK,
    SYLLABLE,  # index into the phrase's syllables, never asked about
) = range(25)
WIDTH = SYLLABLE + 1
ALONE, FIRST, MIDDLE, LAST = range(4)
NO_BREAK, WORD_BREAK, PHRASE_BREAK, PAUSE_BREAK = range(4)

# What the kernel is told of each syllable that is heard: how many phones come before its vowel
# and how many in all, its tone, and whether it is the first for a syllable of the phrase.
SLOT_ONSET, SLOT_SIZE, SLOT_TONE, SLOT_BEGINS = range(4)
SLOT_WIDTH = 4
_STRESSES = {"0": phones.UNSTRESSED, "1": phones.PRIMARY, "2": phones.SECONDARY}


class Inventory(NamedTuple):
    """The phones that a voice has."""

    numbers: bytes  # translates the engine's numbers into the voice's
    traits: Region
    english: bool


@cache
def every_phone() -> Inventory:
    return Inventory(bytes(range(256)), Region(bytearray(phones.TRAITS)), True)


@cache
def _mandarin(pinyin: str) -> tuple[bytes, bytes]:
    initial, final, tone, erhua = parse(pinyin)
    sounds = [initial, final] if initial else [final]
    slot = [len(sounds) - 1, len(sounds), tone, 1]
    return bytes(sounds + [ERHUA_TAIL] * erhua), bytes(slot + [0, 1, TAIL_TONE, 0] * erhua)


@lru_cache(512)
def _english(word: str) -> tuple[bytes, bytes]:
    """A word's later stand-ins have an empty slot each."""
    sounds: list[int] = []
    slots: list[int] = []
    for syllable in word.split(" . ") if word else ():
        names = syllable.replace("AH0", "AX0").split()
        vowel = next((at for at, name in enumerate(names) if name[-1] in _STRESSES), 0)
        sounds += [PHONE_ID[name.rstrip("012")] for name in names]
        slots += (vowel, len(names), _STRESSES.get(names[vowel][-1], phones.UNSTRESSED), not slots)
    return bytes(sounds), bytes(slots or (0, 0, 0, 1))


def describe(
    phrase: Phrase, continues: bool = False, inventory: Inventory | None = None
) -> "array[int]":
    """One row for each phone of the phrase, in order."""
    numbers, traits, english = inventory or every_phone()
    parts = [
        _english(syllable.english)
        if english and syllable.english is not None
        else _mandarin(syllable.surface)
        for syllable in phrase.syllables
    ]
    sounds = array("B", b"".join([part[0] for part in parts]).translate(numbers))
    slots = array("B", b"".join([part[1] for part in parts]))
    boundaries = array("B", [syllable.boundary for syllable in phrase.syllables])
    rows = zeros("B", len(sounds) * WIDTH)
    call("describe_phones", sounds, slots, boundaries, traits, phrase.ending, continues, rows)
    return rows
