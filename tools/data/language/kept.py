"""Which parts of `data/text/lexicon.bin` go into a language file."""

from collections.abc import Callable
from typing import NamedTuple

from shengyun.core.formats.language.polyphones import MEANING
from tools.data.language import lexicon_source as source


class Kept(NamedTuple):
    words: dict[str, source.Word]  # in order
    has_character: Callable[[str], bool]
    describes: Callable[[str], bool]  # whether more than its reading is kept
    rows: dict[int, int]  # the new number of each of the polyphone model's
    least_clue: int  # the weight below which one is dropped
    has_polyphone_network: bool


def everything() -> Kept:
    rows = range(len(source.sections()["meanings"]) // MEANING)
    return Kept(source.words(), bool, bool, {row: row for row in rows}, 0, True)
