"""Sorts characters into shapes, and folds the many ways to type the same thing into one."""

from shengyun.core.formats.language.characters import (
    EMOJI,
    INVISIBLE,
    MOST_FOLDED,
    VARIANT,
    Characters,
)
from shengyun.core.text.input.cells import (
    BOUNDARY,
    DIGIT,
    FOREIGN,
    HAN,
    LETTER,
    SPACE,
    SYMBOL,
    Cell,
)
from shengyun.native.kernel import Span, Table, i32, kernel, u8


@kernel
def _last_up_to(codes: Table[i32], code: int) -> int:
    """The place of the last of the ascending `codes` that is not above `code`, or -1."""
    low, high = 0, len(codes)
    while low < high:
        middle = (low + high) >> 1
        if codes[middle] <= code:
            low = middle + 1
        else:
            high = middle
    return low - 1


@kernel
def kind_of(characters: Characters, code: int) -> int:
    """A character's shape, or else INVISIBLE, EMOJI or VARIANT."""
    if 0x4E00 <= code <= 0x9FFF:
        return HAN
    if ord("0") <= code <= ord("9"):
        return DIGIT
    if ord("!") <= code <= ord("~"):
        return LETTER if ord("a") <= code | 32 <= ord("z") else SYMBOL
    kind = characters.run_kinds[_last_up_to(characters.run_starts, code)]
    # Later stages trust a shape, even if the file is damaged.
    return kind if DIGIT < kind <= BOUNDARY or kind in (HAN, INVISIBLE, EMOJI, VARIANT) else FOREIGN


@kernel
def shape_of(characters: Characters, code: int) -> int:
    """Of a character that needs no folding. An emoji is a SPACE that keeps its code."""
    kind = kind_of(characters, code)
    return SPACE if kind == EMOJI else FOREIGN if kind > BOUNDARY else kind


@kernel
def folded(characters: Characters, variant: int) -> Table[i32]:
    """The characters that it stands for."""
    at = _last_up_to(characters.variants, variant)
    parts = characters.folded[characters.folded_starts[at] : characters.folded_starts[at + 1]]
    return parts[: min(len(parts), MOST_FOLDED)]


@kernel
def begins_with(cells: Span[Cell], ascii_text: Table[u8]) -> bool:
    """Tells whether the first cells are these characters."""
    for at, code in enumerate(ascii_text):
        if at == len(cells) or cells[at].code != code:
            return False
    return True
