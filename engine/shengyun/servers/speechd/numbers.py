"""Asks the front end which signs it says as part of a number."""

import re

from shengyun.runtime.analysis.phrases import read

_ENGLISH_START = '<speak xml:lang="en">'
_DASH_IN_NUMBER = re.compile(r"(?<=\d)[-–－]\d")
_NOT_XML = re.compile("[<&>\0-\x1f\ufffe\uffff]")  # escaping them would move the offsets


def _with_groups_joined(
    found: dict[range, list[str]], text: str, pauses: set[int]
) -> dict[range, list[str]]:
    """Joins the groups of a number such as 138-1234-5678, whose dashes are heard as pauses."""
    joined: list[tuple[range, list[str]]] = []
    for span, syllables in found.items():
        dash = span.start - 1
        follows = joined and joined[-1][0].stop == dash and dash in pauses
        if follows and _DASH_IN_NUMBER.match(text, dash):
            before, said = joined.pop()
            span, syllables = range(before.start, span.stop), said + syllables
        joined.append((span, syllables))
    return dict(joined)


def _readings(text: str, english: bool) -> dict[range, list[str]]:
    """All that is needed of the front end: the syllables that each stretch of `text` gives."""
    shift = len(_ENGLISH_START) * english
    if english:
        text = f"{_ENGLISH_START}{_NOT_XML.sub(' ', text)}</speak>"
    found: dict[range, list[str]] = {}
    pauses = set()
    for phrase in read(text, ssml=english):
        pauses |= {each.end - shift for each in phrase.syllables[-1:]}
        for each in phrase.syllables:
            found.setdefault(range(each.start - shift, each.end - shift), []).append(each.pinyin)
    return _with_groups_joined(found, text[shift:], pauses)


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
