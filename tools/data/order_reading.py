"""Orders the reading script so that a speaker may stop anywhere, and reports its coverage.

A line added without pinyin gets the front end's, which must then be checked.
"""

import heapq
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from shengyun.runtime.resources import data_path
from shengyun_builder.corpus.coverage import KINDS, Sound, count_kinds, sounds_of
from shengyun_builder.corpus.transcript import read_transcript
from shengyun_builder.text.script import READING, Line, best_lines, reading_lines, seconds_for
from tools import ROOT

EVERYDAY = ROOT / "tools/evaluate/lists/everyday.tsv"
# What a first example of each kind of sound is worth, and the power of its frequency that scales
# this. Every syllable is wanted, and common ones come along with the rare. Of the rest, there is
# time only for the common.
WORTH = dict(zip(KINDS, (20.0, 2.0, 10.0, 0.4, 0.3), strict=True))
POWER = dict(zip(KINDS, (0.0, 0.0, -0.3, 0.5, 0.5), strict=True))
REPEAT = 0.05  # what each further example is worth, against the one before
BREATH_SECONDS = 1.0  # starting a line is work too, so very short ones are no bargain


def with_pinyin(line: Line) -> Line:
    phrases = read_transcript(line.text, line.pinyin.split() or None)
    return Line(line.text, " ".join(s.surface for phrase in phrases for s in phrase.syllables))


def ordered(lines: list[Line]) -> Iterator[Line]:
    sounds = {line: sorted(sounds_of(line)) for line in lines}
    holders = Counter(sound for line in lines for sound in sounds[line])
    heard: Counter[Sound] = Counter()

    def rank(line: Line) -> tuple[float, Line]:
        worth = sum(
            WORTH[s[0]] * holders[s] ** POWER[s[0]] * REPEAT ** heard[s] for s in sounds[line]
        )
        return -worth / (seconds_for(line) + BREATH_SECONDS), line

    queue = sorted(map(rank, lines))
    while queue:
        current = rank(heapq.heappop(queue)[1])
        if queue and current > queue[0]:
            heapq.heappush(queue, current)
            continue
        heard.update(sounds[current[1]])
        yield current[1]


def main() -> None:
    rows = ["\t".join(line) + "\n" for line in ordered(list(map(with_pinyin, reading_lines())))]
    Path(data_path("script", READING)).write_text("".join(rows), "utf-8")
    print("minutes", "lines", *KINDS, sep="\t")
    sentences = [row.split("\t")[1] for row in EVERYDAY.read_text("utf-8").splitlines()]
    needed = [sound for sentence in sentences for sound in sounds_of(Line(sentence))]
    for minutes in (5, 10, 20, 1000):
        lines = list(best_lines(minutes))
        heard = {sound for line in lines for sound in sounds_of(line)}
        met = count_kinds(sound for sound in needed if sound in heard)
        cells = [
            f"{count_kinds(heard)[kind]} ({met[kind] / count_kinds(needed)[kind]:.1%})"
            for kind in KINDS
        ]
        print(round(sum(map(seconds_for, lines)) / 60), len(lines), *cells, sep="\t")


if __name__ == "__main__":
    main()
