"""The suffix 儿, which has the reading TAIL until it is joined to the syllable before it."""

from collections.abc import Sequence
from functools import cache

from shengyun.core.phones import is_pinyin, syllables

TAIL = "r5"


@cache
def with_tail(reading: str) -> str:
    """`nar3` for `na3`, or "" if the syllable cannot take a tail."""
    joined = f"{reading[:-1]}r{reading[-1:]}"
    return joined if is_pinyin(joined) and joined[:-1] not in syllables() else ""


def has_tail(reading: str) -> bool:
    return reading[-2:-1] == "r" and reading[:-1] != "er" and reading != TAIL


def separate_tails(text: str, pinyin: Sequence[str]) -> list[str]:
    """One reading for each character of simplified `text`: `nar3` over 哪儿 is `na3 r5`."""
    readings: list[str] = []
    for number, reading in enumerate(pinyin):
        at = len(readings)
        next_is_er = number + 1 < len(pinyin) and pinyin[number + 1][:-1] in ("er", "r")
        spelled_apart = next_is_er and text[at + 2 : at + 3] not in tuple("儿二而耳尔")
        if has_tail(reading) and text[at + 1 : at + 2] == "儿" and not spelled_apart:
            readings += [reading[:-2] + reading[-1], TAIL]
        elif at and reading == "er5" and text[at : at + 1] == "儿":
            readings.append(TAIL)
        else:
            readings.append(reading)
    return readings
