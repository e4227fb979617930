"""The reading script, and the texts that the bundled voices are made from."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from shengyun.runtime.resources import data_path

READING = "reading.tsv"
TABLE_HEADER = "file\ttext\tpinyin"
HOW_TO_READ = (
    "Read each line as you would say it to someone across a table: clearly, at an even pace, "
    "pausing only at punctuation, in one quiet room and a hand's length from the microphone."
)
SECONDS_A_SYLLABLE, SECONDS_A_WORD = 0.27, 0.4
ENGLISH_AFTER = 600  # seconds, so that Mandarin is covered first
ENGLISH_SHARE = 0.5  # of the time after that


class Line(NamedTuple):
    text: str
    pinyin: str = ""


def script_text(name: str) -> list[str]:
    return Path(data_path("script", name)).read_text("utf-8").splitlines()


def natural_sentences() -> list[str]:
    return script_text("sentences.txt")


def reading_lines() -> list[Line]:
    return [Line(*row.split("\t")) for row in script_text(READING)]


def seconds_for(line: Line) -> float:
    """Of speech, without pauses. Only English lines have no pinyin."""
    if line.pinyin:
        return SECONDS_A_SYLLABLE * len(line.pinyin.split())
    return SECONDS_A_WORD * len(line.text.split())


def best_lines(minutes: float, english: bool = False) -> Iterator[Line]:
    """Lines with their pinyin, most useful first, so that a speaker may stop at any point."""
    mandarin = iter(reading_lines())
    others = map(Line, script_text("english.txt") if english else [])
    spent = in_english = 0.0
    while spent < 60 * minutes:
        is_due = in_english < ENGLISH_SHARE * (spent - ENGLISH_AFTER)
        line = (next(others, None) if is_due else None) or next(mandarin, None)
        if line is None:
            return
        spent += seconds_for(line)
        in_english += 0 if line.pinyin else seconds_for(line)
        yield line
