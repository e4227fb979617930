"""The CPP polyphone set, and its split."""

from pathlib import Path
from typing import NamedTuple


class Case(NamedTuple):
    text: str
    place: int
    reading: str
    held_out: bool  # every second line: never learned from, and its errors are never listed


def cases(path: Path) -> list[Case]:
    found = []
    for number, line in enumerate(path.read_text("utf-8").splitlines()):
        label, marked = line.split("\t")
        reading = label.replace("u:", "v")
        found.append(Case(marked.replace("▁", ""), marked.index("▁"), reading, number % 2 == 1))
    return found
