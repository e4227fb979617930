"""Writes made-up lines that hold each syllable, and each passage from a final to the next one.

They need not be words, since only the source model reads them.
"""

import random
from collections import Counter, defaultdict
from functools import cache

from shengyun.core.phonology.phones import (
    FIRST_FINAL,
    NEUTRAL_TONE,
    OFFSET,
    ONSET,
    SILENCE,
    parse,
    syllables,
)
from shengyun.runtime.analysis.phrases import read
from shengyun_builder.bridge.columns import (
    NEXT,
    PARTNER,
    PHONE,
    PREVIOUS,
    TONE,
    TONE_AFTER,
    TONE_BEFORE,
)
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import context_rows, is_english, is_vowel
from shengyun_builder.corpus.transcript import read_transcript
from shengyun_builder.prune.usage_text import usage_contexts
from shengyun_builder.text.frequent_words import frequent_words
from tools.data.voices.script import PASSAGES, written_lines

SYLLABLES = 6000
WORD_LENGTHS, LINE_WORDS = (1, 2, 2, 2, 2, 3, 3), (2, 3, 4, 4, 5, 5, 6)
ENDINGS = "。。。。。。，，，？"
# What an example is worth, of each thing that `_start` and `_passage` name.
START_WORTH, PASSAGE_WORTH = (1.5, 1.0, 0.3), (1.0, 0.7, 0.7, 0.3)
NO_INITIAL_WORTH = 1.6  # these are the most often misheard
Sound = tuple[int, ...]


def _start(before: Sound, initial: int, final: int, tone: int) -> list[Sound]:
    lead = initial or -OFFSET[before[0]]
    return [(0, lead, final, tone), (1, lead, final), (2, final, tone, before[1])]


def _passage(final: int, tone: int, following: int, next_tone: int) -> list[Sound]:
    onset = following if following < FIRST_FINAL else -ONSET[following]
    return [
        (3, final, onset),
        (4, final, tone, ONSET[following]),
        (5, final, tone, onset),
        (6, final, tone, next_tone),
    ]


def _count(phrases: list[Array]) -> Counter[Sound]:
    found: Counter[Sound] = Counter()
    for rows in phrases:
        for row in rows[is_vowel(rows) & ~is_english(rows)].tolist():
            before = (0 if row[PARTNER] else row[PREVIOUS], row[TONE_BEFORE])
            found.update(_start(before, row[PARTNER], row[PHONE], row[TONE]))
            found.update(_passage(row[PHONE], row[TONE], row[NEXT], row[TONE_AFTER]))
    return found


@cache
def _characters() -> dict[str, str]:
    """A character for each toned syllable that has one. Any other syllable borrows one."""
    written: dict[str, str] = {}
    common = [
        text for text, _ in frequent_words(200_000) if len(text) == 1 and text not in "一不儿"
    ]
    for text in common:
        for syllable in (syllable for phrase in read(text) for syllable in phrase.syllables):
            written.setdefault(syllable.pinyin, text)
    written |= {"yi2": "移", "yi4": "意", "bu2": "步"}
    bodies = syllables() - {"m", "n", "ng", "hm", "hng"}
    found = {pinyin: text for pinyin, text in written.items() if pinyin[:-1] in bodies}
    borrowed = {body + "1": "某" for body in sorted(bodies - {pinyin[:-1] for pinyin in found})}
    return found | borrowed


class _Writer:
    def __init__(self) -> None:
        self.chance, self.demand = random.Random(0), _count(usage_contexts(False))
        phrases = (
            p
            for line in written_lines()
            for p in read_transcript(line.text, line.pinyin.split() or None)
        )
        self.heard = _count([context_rows(phrase) for phrase in phrases if phrase.syllables])
        self.onward: defaultdict[tuple[int, int], float] = defaultdict(float)

    def worth(self, sounds: list[Sound], weights: tuple[float, ...]) -> float:
        needs = ((self.demand[s] + 0.5) ** 0.5 / (0.4 + self.heard[s]) ** 1.3 for s in sounds)
        return float(sum(weight * need for weight, need in zip(weights, needs, strict=True)))

    def next_syllable(self, before: Sound, begins_word: bool, is_last: bool) -> str:
        def sounds(pinyin: str) -> tuple[list[Sound], list[Sound], list[Sound]]:
            initial, final, tone, _ = parse(pinyin)
            into = _passage(before[0], before[1], initial or final, tone) if before[0] else []
            return _start(before, initial, final, tone), into, _passage(final, tone, SILENCE, 0)

        def worth(pinyin: str) -> float:
            (start, into, out), (initial, final, tone, _) = sounds(pinyin), parse(pinyin)
            if tone == before[1] == 3 or (tone == NEUTRAL_TONE and begins_word):
                return 0.0
            total = self.worth(start, START_WORTH) + (
                self.worth(into, PASSAGE_WORTH) if into else 0
            )
            total *= 1 if initial else NO_INITIAL_WORTH
            return total + (self.worth(out, PASSAGE_WORTH) if is_last else self.onward[final, tone])

        best = max(_characters(), key=worth)
        start, into, out = sounds(best)
        self.heard.update(start + into + out * is_last)
        self.look_ahead(*parse(best)[1:3])
        if before[0]:
            self.look_ahead(*before)
        return best

    def look_ahead(self, final: int, tone: int) -> None:
        onsets = {parse(pinyin)[0] or parse(pinyin)[1] for pinyin in _characters()}
        ways = sorted(self.worth(_passage(final, tone, n, 4), PASSAGE_WORTH) for n in onsets)
        self.onward[final, tone] = sum(ways[-4:]) / 4

    def line(self) -> tuple[str, list[str]]:
        lengths = self.chance.choices(WORD_LENGTHS, k=self.chance.choice(LINE_WORDS))
        text, pinyin = "", list[str]()
        for number, length in enumerate(lengths, 1):
            for place in range(length):
                before = parse(pinyin[-1])[1:3] if pinyin else (SILENCE, 0)
                pinyin.append(
                    self.next_syllable(before, not place, len(pinyin) + 1 == sum(lengths))
                )
                text += _characters()[pinyin[-1]]
            text += "#2" if number == len(lengths) // 2 > 1 else "#1"
        return text[:-2] + self.chance.choice(ENDINGS), pinyin


def main() -> None:
    writer, rows, count = _Writer(), [], 0
    for final, tone in {parse(pinyin)[1:3] for pinyin in _characters()}:
        writer.look_ahead(final, tone)
    while count < SYLLABLES:
        text, pinyin = writer.line()
        rows.append(f"{text}\t{' '.join(pinyin)}\n")
        count += len(pinyin)
    PASSAGES.write_text("".join(rows), "utf-8")


if __name__ == "__main__":
    main()
