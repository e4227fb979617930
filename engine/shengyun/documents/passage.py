"""A stretch of text that remembers, through every rewrite, where its characters came from."""

import re
from collections.abc import Iterable, Sequence
from functools import cache

Edit = tuple[int, int, str]  # start, end, replacement
# Holds the place of what markup has settled, until the passage is handed on.
SETTLED = "\ufffb"


@cache
def pattern(source: str) -> re.Pattern[str]:
    """Compiled at first use, since a short sentence needs few of the patterns."""
    return re.compile(source, re.ASCII)


def words(listed: str) -> tuple[str, ...]:
    return tuple(listed.split())


def mentions(text: str, cues: tuple[str, ...]) -> bool:
    return any(map(text.__contains__, cues))


class Passage:
    def __init__(self, text: str, offsets: Sequence[int]) -> None:
        self.text = text
        self.offsets = offsets

    def span(self, start: int, end: int) -> tuple[int, int]:
        return self.offsets[start], self.offsets[end - 1] + 1

    def rewrite(self, edits: Iterable[Edit]) -> None:
        """Applies edits that are in order and do not overlap."""
        parts: list[str] = []
        offsets: list[int] = []
        done = 0
        for start, end, replacement in edits:
            parts += self.text[done:start], replacement
            offsets += self.offsets[done:start]
            offsets += [*self.offsets[start : start + 1]] * len(replacement)
            done = end
        if parts:
            self.text = "".join(parts) + self.text[done:]
            self.offsets = [*offsets, *self.offsets[done:]]

    def replace(self, source: str, replacement: str = "") -> None:
        self.rewrite((*found.span(), replacement) for found in pattern(source).finditer(self.text))
