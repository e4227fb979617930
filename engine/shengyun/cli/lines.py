"""Gives each line of a text the phrases, or the parts of phrases, that were read from it."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate, groupby

from shengyun.documents.input.layout import find_edits
from shengyun.documents.plain import may_have_layout
from shengyun.lexicon import UserLexicon
from shengyun.runtime.analysis.phrases import Phrase, read


def read_by_line(
    text: str,
    lexicon: UserLexicon | None,
    ssml: bool,
    whole_phrases: bool,
    markup: str | None = None,
) -> Iterator[list[Phrase]]:
    """Offsets count from each line's start. A whole phrase goes to the line that it starts on."""
    lines = text.removesuffix("\n").split("\n")
    # SSML may also come as a document on each line.
    is_document = (
        sum("<speak" in line for line in lines) <= 1 if ssml else _has_layout(text, markup)
    )
    if not is_document:
        return (list(read(line, lexicon=lexicon, ssml=ssml, markup=markup)) for line in lines)
    starts = [0, *accumulate(len(line) + 1 for line in lines[:-1])]
    return _by_line(read(text, lexicon=lexicon, ssml=ssml, markup=markup), starts, whole_phrases)


def _has_layout(text: str, markup: str | None) -> bool:
    """Tells whether a line may read differently alone."""
    if markup is not None:
        return markup != "none"
    return may_have_layout(text, markup) and any(find_edits(text, markup))


def _by_line(phrases: Iterable[Phrase], starts: list[int], whole: bool) -> Iterator[list[Phrase]]:
    number, found = 0, list[Phrase]()
    for phrase in phrases:
        for part in [phrase] if whole else _parts(phrase, starts):
            while part.syllables and number + 1 < bisect_right(starts, part.syllables[0].start):
                yield found
                number, found = number + 1, []
            shift = starts[number]
            moved = [s._replace(start=s.start - shift, end=s.end - shift) for s in part.syllables]
            found.append(part._replace(syllables=moved))
    yield found
    yield from ([] for _ in starts[number + 1 :])


def _parts(phrase: Phrase, starts: list[int]) -> Iterator[Phrase]:
    lines = groupby(phrase.syllables, lambda syllable: bisect_right(starts, syllable.start))
    for syllables in [list(run) for _, run in lines][:-1]:
        size = len(syllables)
        text = "".join(phrase.shown[:size])
        yield phrase._replace(syllables=syllables, text=text, pause=0.0, skipped=())
        phrase = phrase._replace(
            syllables=phrase.syllables[size:],
            text=phrase.text[len(text) :].lstrip(),
            shown=[
                part.lstrip() if not at else part for at, part in enumerate(phrase.shown[size:])
            ],
        )
    yield phrase
