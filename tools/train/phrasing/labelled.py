"""Reads labelled text into clauses, as the front end sees them.

A space ends a prosodic word, `/` a prosodic phrase and `//` a breath. `_` is a written space.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import shengyun.native.jit  # noqa: F401 (it lets kernels be called)
from shengyun.core.text.clause.positions import Position
from shengyun.documents.plain import read_plain
from shengyun.native.kernel import Span, array_of
from shengyun_builder.bridge.clauses import ClauseReader

FOLDER = Path(__file__).parent
Keys = NDArray[np.int32]
UNKNOWN, NONE, WORD, PHRASE, PAUSE = range(-1, 4)
_LEVELS = {" ": WORD, "/": PHRASE, "//": PAUSE}


class Example(NamedTuple):
    text: Span[Position]
    levels: NDArray[np.int8]  # of the break after each position


def lines(path: Path) -> list[str]:
    return [line for line in path.read_text("utf-8").splitlines() if line and line[0] != "#"]


def labelled_lines() -> list[str]:
    return [line for path in sorted(FOLDER.glob("text/*.txt")) for line in lines(path)]


def unmarked(line: str) -> tuple[str, dict[int, int]]:
    """The bare text, and the level before each index of it."""
    text, levels = "", {}
    for piece in re.split("( |//?)", line):
        if piece in _LEVELS:
            levels[len(text)] = _LEVELS[piece]
        else:
            text += piece.replace("_", " ")
    return text, levels


def examples(line: str) -> Iterator[Example]:
    """One for each clause. Breaks inside a number that is written in digits are unknown."""
    text, marked = unmarked(line)
    for clause in ClauseReader(text).clauses(read_plain(text)):
        levels = [
            max((marked.get(n, NONE) for n in range(left.end, right.start + 1)), default=UNKNOWN)
            for left, right in pairwise(clause)
        ]
        if levels:
            yield Example(array_of(Position, clause), np.array([*levels, PAUSE], np.int8))


def without_commas(line: str) -> str:
    """Each comma becomes a breath, and the other breaks stay."""
    return re.sub("[，；：](?=.)", "//", line)
