"""Sorts characters into shapes, and folds the many ways to type the same thing into one."""

from shengyun.core.formats.language.characters import (
    EMOJI,
    INVISIBLE,
    MAX_FOLDED,
    VARIANT,
    Characters,
)
from shengyun.core.text.input.cells import (
    ASCII_DIGIT,
    BOUNDARY,
    HAN,
    LETTER,
    SYMBOL,
    UNSPEAKABLE,
    WHITESPACE,
    Cell,
)
from shengyun.native.kernel import Span, Table, i32, kernel, u8


@kernel
def _floor_index(codes: Table[i32], code: int) -> int:
    """Returns the index of the last of the ascending `codes` that is at most `code`, or -1."""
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
    """Returns a code point's shape, or else INVISIBLE, EMOJI or VARIANT."""
    if 0x4E00 <= code <= 0x9FFF:
        return HAN
    if ord("0") <= code <= ord("9"):
        return ASCII_DIGIT
    if ord("!") <= code <= ord("~"):
        return LETTER if ord("a") <= code | 32 <= ord("z") else SYMBOL
    kind = characters.run_kinds[_floor_index(characters.run_starts, code)]
    # Later stages trust a shape, even if the file is damaged.
    return (
        kind
        if ASCII_DIGIT < kind <= BOUNDARY or kind in (HAN, INVISIBLE, EMOJI, VARIANT)
        else UNSPEAKABLE
    )


@kernel
def shape_of(characters: Characters, code: int) -> int:
    """Returns the cell shape of a character that needs no folding. An emoji is WHITESPACE."""
    kind = kind_of(characters, code)
    return WHITESPACE if kind == EMOJI else UNSPEAKABLE if kind > BOUNDARY else kind


@kernel
def folded(characters: Characters, variant: int) -> Table[i32]:
    """Returns the code points that a VARIANT character, such as a full-width letter, folds to."""
    at = _floor_index(characters.variants, variant)
    parts = characters.folded[characters.folded_starts[at] : characters.folded_starts[at + 1]]
    return parts[: min(len(parts), MAX_FOLDED)]


@kernel
def begins_with(cells: Span[Cell], ascii_text: Table[u8]) -> bool:
    """Returns whether the cells begin with the characters of `ascii_text`."""
    for at, code in enumerate(ascii_text):
        if at == len(cells) or cells[at].code != code:
            return False
    return True
