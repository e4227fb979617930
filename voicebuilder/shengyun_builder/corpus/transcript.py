"""Reads a recording's transcript, with its prosody marks and pinyin, for the voice builder."""

import re
from collections.abc import Iterable, Iterator, Sequence

from shengyun.text.assemble import assemble
from shengyun.text.clause import FOREIGN, Clause
from shengyun.text.clause_reader import read_clauses
from shengyun.text.mandarin.lexicon import Analysis
from shengyun.text.mandarin.pronounce import pronounce, release_stranded_tails
from shengyun.text.normalize import tokenize
from shengyun.core.phrase import BREATH
from shengyun.core.phrase import PROSODIC_PHRASE
from shengyun.core.phrase import PROSODIC_WORD
from shengyun.core.phrase import STATEMENT
from shengyun.core.phrase import WORD
from shengyun.phrases import Phrase
from shengyun.text.tokens import Token
from shengyun_builder.corpus.given_pinyin import fit_pinyin
from shengyun_builder.corpus.recording import Recording
from shengyun_builder.errors import UnusableError

MOST_SYLLABLES = 255
_MARK = re.compile("#([1-4])")
_PHRASE_LEVEL = 3


def read_transcript(text: str, pinyin: Sequence[str] | None = None) -> list[Phrase]:
    """The phrases of a recording's transcript, split only where the transcript says so.

    `#1` ends a prosodic word, `#2` a prosodic phrase, and `#3` and `#4` a `Phrase`. The model
    adds the levels below the lowest that is marked. `pinyin`, before or after sandhi, replaces
    the readings of what it covers.
    """
    plain, offsets, levels = _remove_marks(text)
    tokens = list(tokenize(plain))
    clauses, analyses = _analyse(tokens, levels)
    after_sandhi = False
    if pinyin is not None:
        readings, respelled = fit_pinyin(plain, clauses, analyses, " ".join(pinyin))
        if respelled:
            clauses, analyses = _analyse(_with_respelled(tokens, respelled), levels)
        after_sandhi = _replace_readings(clauses, analyses, readings)
    phrases: list[Phrase] = []
    for clause, analysis in zip(clauses, analyses, strict=True):
        fixed = range(len(clause.text)) if after_sandhi else clause.given
        phrases += assemble(clause, analysis, fixed, breathe=False)
    if not levels:
        return phrases
    predicted = {1: WORD, 2: PROSODIC_WORD}.get(min(levels.values()), PROSODIC_PHRASE)
    return [_with_marks(phrase, offsets, levels, predicted) for phrase in phrases]


def read_recording(recording: Recording) -> list[Phrase]:
    """Raises `TextError` or `UnusableError` if its text cannot be built from."""
    phrases = read_transcript(recording.text, recording.pinyin.split() or None)
    unknown = [span.text for phrase in phrases for span in phrase.skipped]
    if unknown:
        raise UnusableError(f"its text has no reading for {unknown[0]!r}")
    if not 0 < sum(len(phrase.syllables) for phrase in phrases) <= MOST_SYLLABLES:
        raise UnusableError(f"its text must have 1 to {MOST_SYLLABLES} syllables")
    return phrases


def _analyse(
    tokens: Iterable[Token], levels: dict[int, int]
) -> tuple[list[Clause], list[Analysis]]:
    clauses = [
        part for clause in read_clauses(tokens, None) for part in _split_at_marks(clause, levels)
    ]
    analyses, before = [], ""
    for clause in clauses:
        analyses.append(pronounce(clause, None, before)[0])
        before = analyses[-1].text + "".join(clause.closing[:1])
    return clauses, analyses


def _remove_marks(text: str) -> tuple[str, list[int], dict[int, int]]:
    """The bare text, where each of its characters was, and the mark before each index of it."""
    offsets: list[int] = []
    levels, start = {}, 0
    for mark in _MARK.finditer(text):
        offsets += range(start, mark.start())
        levels[len(offsets)] = int(mark[1])
        start = mark.end()
    offsets += range(start, len(text))
    return _MARK.sub("", text), offsets, levels


def _split_at_marks(clause: Clause, levels: dict[int, int]) -> Iterator[Clause]:
    starts, ends, done = clause.starts, clause.ends, 0
    for at in range(1, len(starts)):
        level = max((levels.get(n, 0) for n in range(ends[at - 1], starts[at] + 1)), default=0)
        if level >= _PHRASE_LEVEL:
            ending = clause.ending
            rest = clause.split(at - done)
            rest.ending, rest.closing = ending, clause.closing
            clause.ending, clause.closing = BREATH if level == _PHRASE_LEVEL else STATEMENT, []
            yield clause
            clause, done = rest, at
        elif level:
            clause.cuts.append(at - done)
    yield clause


def _with_respelled(tokens: list[Token], respelled: list[Token]) -> list[Token]:
    kept = [old for old in tokens if not any(new.start <= old.start < new.end for new in respelled)]
    return sorted(kept + respelled, key=lambda token: token.start)


def _replace_readings(clauses: list[Clause], analyses: list[Analysis], readings: list[str]) -> bool:
    """Returns whether the readings show the sandhi of 一, and so need none applied."""
    left, after_sandhi = iter(readings), False
    for clause, analysis in zip(clauses, analyses, strict=True):
        for at, character in enumerate(clause.text):
            if character != FOREIGN:
                analysis.readings[at] = next(left)
                after_sandhi |= character == "一" and analysis.readings[at] in ("yi2", "yi4")
        release_stranded_tails(analysis.readings)
    return after_sandhi


def _with_marks(
    phrase: Phrase, offsets: list[int], levels: dict[int, int], predicted: int
) -> Phrase:
    """Offsets count the marks too. No boundary without a mark is above `predicted`."""
    syllables = []
    for number, syllable in enumerate(phrase.syllables, 1):
        following = phrase.syllables[number : number + 1]
        between = range(syllable.end, following[0].start + 1) if following else ()
        level = max((levels.get(n, 0) for n in between), default=0)
        if level or not following:
            boundary = PROSODIC_PHRASE if level > 1 else PROSODIC_WORD
        else:
            boundary = min(syllable.boundary, predicted)
        start, end = offsets[syllable.start], offsets[syllable.end - 1] + 1
        syllables.append(syllable._replace(start=start, end=end, boundary=boundary))
    skipped = [
        s._replace(start=offsets[s.start], end=offsets[s.end - 1] + 1) for s in phrase.skipped
    ]
    return phrase._replace(syllables=syllables, skipped=tuple(skipped))
