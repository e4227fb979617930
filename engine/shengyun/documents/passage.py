"""A stretch of text that remembers, through every rewrite, where its characters came from."""

import re
from collections.abc import Iterable, Sequence
from functools import cache

Edit = tuple[int, int, str]  # start, end, replacement
# It holds the place of what SSML has settled. The core takes it for an invisible character.
SETTLED = "\ufffb"


@cache
def pattern(source: str) -> re.Pattern[str]:
    """Compiled at first use, since a short sentence needs few of the patterns."""
    return re.compile(source, re.ASCII)


def words(listed: str) -> tuple[str, ...]:
    return tuple(listed.split())


class Passage:
    def __init__(self, text: str, offsets: Sequence[int]) -> None:
        self.text = text
        self.offsets = offsets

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
