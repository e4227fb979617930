"""Asks the front end which signs it says as part of a number."""

import re

from shengyun.phrases import read

_ENGLISH_START = '<speak xml:lang="en">'
_NOT_XML = re.compile("[<&>\0-\x1f\ufffe\uffff]")  # escaping them would move the offsets


def _readings(text: str, english: bool) -> dict[range, list[str]]:
    """All that is needed of the front end: the syllables that each stretch of `text` gives."""
    shift = len(_ENGLISH_START) * english
    if english:
        text = f"{_ENGLISH_START}{_NOT_XML.sub(' ', text)}</speak>"
    found: dict[range, list[str]] = {}
    for phrase in read(text, ssml=english):
        for each in phrase.syllables:
            found.setdefault(range(each.start - shift, each.end - shift), []).append(each.pinyin)
    return found


def said_with_numbers(text: str, english: bool) -> dict[int, list[str]]:
    """The syllables at each offset of a number, as in `9:30`, or a sign beside one, as in `-3`."""
    numbers: dict[int, list[str]] = {}
    signs = []
    for span, syllables in _readings(text, english).items():
        word = text[span.start : span.stop]
        first = next(filter(str.isalnum, word), "")
        if not first:
            signs.append((span, syllables))
        elif first.isdecimal():
            # A dash after a label, or the dot of a list's `1.`, can go with the number unheard.
            alone = _readings(word, english).values() if word[0] != first else ()
            unheard = len(syllables) < sum(map(len, alone))
            numbers |= dict.fromkeys(span[unheard : len(word.rstrip("."))], syllables)
    return numbers | {
        at: syllables
        for span, syllables in signs
        if span.start - 1 in numbers or span.stop in numbers
        for at in span
    }
