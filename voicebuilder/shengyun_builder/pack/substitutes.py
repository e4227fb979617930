"""Which phone speaks for one that the corpus lacks."""

from difflib import SequenceMatcher

from shengyun.core.phonology.phones import (
    ENGLISH_LIKE,
    FIRST_ENGLISH,
    MANNER,
    OFFSET,
    ONSET,
    PHONE_ID,
    PHONES,
    SORT,
    VOWEL,
)

# Where the general rule would not find the closest sound.
CLOSEST = {"rr": "er", "er": "e", "ueng": "uen", "o": "uo", "iz": "izh", "izh": "iz", "r": "l"}
CLOSEST |= {name: start for name, (start, _) in ENGLISH_LIKE.items()}


def stand_in(phone: int, present: set[int]) -> int:
    if phone in present:
        return phone
    if (closest := PHONE_ID.get(CLOSEST.get(PHONES[phone], ""))) in present:
        return int(closest or 0)

    def likeness(other: int) -> tuple[bool, bool, float]:
        shared = sum(classes[phone] == classes[other] for classes in (MANNER, ONSET, OFFSET))
        spelling = SequenceMatcher(None, PHONES[phone], PHONES[other]).ratio()
        same_sort = (SORT[phone] == VOWEL) == (SORT[other] == VOWEL)
        return same_sort, other < FIRST_ENGLISH, shared + spelling

    return max(sorted(present), key=likeness)
