"""Works out the Mandarin syllable that comes nearest to each English onset and rhyme."""

from array import array
from itertools import product

from shengyun.core.phonology.phones import syllables
from shengyun.core.phonology.sounds import BODIES, BODY, phone_name
from shengyun.core.text.english.transliteration import FIRST_VOWEL, FUSED, VOWEL_COUNT
from tools.data.english.lists import Lists

_CONSONANTS = ["", *map(phone_name, range(1, FIRST_VOWEL)), *FUSED]
_VOWELS = [phone_name(FIRST_VOWEL + at) for at in range(VOWEL_COUNT)]
_GLIDES = ("", "u", "i")
_CLOSINGS = ("open", "before_n", "before_ng", "before_l", "before_r")
_CODES = {body: number * BODY for number, body in enumerate(BODIES)}


def _finals(lists: Lists, vowel: str, closing: str) -> list[str]:
    finals = lists[closing].get(vowel, "").split()
    if closing == "before_ng":
        return finals or _finals(lists, vowel, "before_n")
    return [*finals, "a", "i"] if closing == "open" else finals


def _fit(lists: Lists, consonant: str, finals: list[str]) -> str:
    if finals and (customary := lists["customary"].get(f"{consonant}+{finals[0]}")):
        return customary
    for final, head in product(finals, lists["initials"][consonant].split() if consonant else [""]):
        body = head + final if head else lists["bare"].get(final, final)
        rounded = head in ("j", "q", "x", "y") and final.startswith(("u", "ong"))  # has ü
        if body in syllables() and body not in lists["never"] and not rounded:
            return body
    return ""


def _body(lists: Lists, consonant: str, glide: str, vowel: str, closing: str) -> str:
    if (consonant, vowel, closing) == ("", "ER", "open"):
        return "er"
    finals = _finals(lists, vowel, closing)
    if glide:
        finals = [glide + lists["glided"].get(final, final) for final in finals[:2]]
    return _fit(lists, consonant, finals)


def stand_in_tables(lists: Lists) -> dict[str, bytes]:
    bodies = {
        "syllable_stand_ins": [
            _body(lists, *sides) for sides in product(_CONSONANTS, _GLIDES, _VOWELS, _CLOSINGS)
        ],
        "consonant_stand_ins": [lists["alone"].get(consonant, "") for consonant in _CONSONANTS],
    }
    return {
        name: array("H", map(_CODES.__getitem__, row)).tobytes() for name, row in bodies.items()
    }
