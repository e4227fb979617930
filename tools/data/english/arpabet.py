"""CMUdict's phones."""

from shengyun.core.phonology.phones import ENGLISH_LIKE

VOWELS = frozenset(name for name in ENGLISH_LIKE if name[0] in "AEIOU" and name != "AX")
CONSONANTS = frozenset(name for name in ENGLISH_LIKE if name[0] not in "AEIOU")
PHONES = CONSONANTS | {vowel + stress for vowel in VOWELS for stress in "012"}
BREAK = " . "


def is_vowel(phone: str) -> bool:
    return phone[-1] in "012"
