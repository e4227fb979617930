"""Chinese names written in pinyin, which are said as Mandarin."""

import re
from functools import cache

from shengyun.core.phones import syllables
from shengyun.errors import TextError
from shengyun.resources import data_path

# Spellings that English hardly has.
_SIGNS = "zh|^x[iu]|[aeioung]x(?:i[aeou]|u)|q(?!u[aeio])|iao|[jxy]uan|[^c]ui$|uo|"
_SIGNS += "[^aeiou]iu|[eo]ng[^aeioulrst]"
_SYLLABLE = "(?:[zcs]h|[b-df-hj-np-tw-z])?[aeiouv]{1,3}(?:ng?|r)?"


def listed(word: str) -> tuple[str, ...]:
    """A name in lower case that is not also an English word."""
    return _look_up(word)


def surname(word: str) -> tuple[str, ...]:
    """One syllable that is a name only beside another, as in Sun Yang and Li Na."""
    return _look_up(word) or _look_up(word + "?")


def looks_chinese(word: str) -> bool:
    return re.search(_SIGNS, word) is not None


def as_name(word: str) -> tuple[str, ...]:
    """Each syllable has the tone that it most often has in names. Empty if it is not pinyin."""
    if found := surname(word):
        return found
    if not re.fullmatch(f"(?:{_SYLLABLE}'?){{1,4}}", word):
        return ()
    from shengyun.text.mandarin.spelling import parse_pinyin

    try:
        bodies = [syllable[:-1] for syllable in parse_pinyin(word)]
    except TextError:
        return ()
    plain = all(body in syllables() and body not in ("m", "n", "ng", "kiu") for body in bodies)
    # Inside a word, pinyin has an apostrophe before a, o and e.
    if not plain or sum(body[0] in "aoe" for body in bodies[1:]) > word.count("'"):
        return ()
    return tuple((surname(body) or [body + "1"])[0] for body in bodies)


def _look_up(word: str) -> tuple[str, ...]:
    table = _table()
    start = table.find(f"\n{word}\t")
    if start < 0:
        return ()
    return tuple(table[start + len(word) + 2 : table.index("\n", start + 1)].split())


@cache
def _table() -> str:
    with open(data_path("text", "latin.tsv"), encoding="utf-8") as file:
        return file.read()
