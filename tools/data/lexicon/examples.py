"""The labelled cases that the polyphone model learns from."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).with_name("examples")


class Example(NamedTuple):
    text: str
    place: int
    reading: str


def written(pattern: str = "*") -> Iterator[Example]:
    """Under a heading such as `[长 zhang3]`, the character has that reading in every case."""
    for path in sorted(FOLDER.glob(f"{pattern}.txt")):
        character = reading = ""
        for line in path.read_text("utf-8").splitlines():
            if line.startswith("["):
                character, reading = line[1:-1].split()
            elif not line.startswith("#"):
                for text in line.split():
                    places = (at for at, found in enumerate(text) if found == character)
                    yield from (Example(text, place, reading) for place in places)


@cache
def taught() -> dict[str, list[str]]:
    """The readings that each character has examples of."""
    found: dict[str, dict[str, None]] = {}
    for text, place, reading in written():
        found.setdefault(text[place], {})[reading] = None
    return {character: list(readings) for character, readings in found.items()}
