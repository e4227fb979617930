"""Answers questions about plain text that a document parser has before it resolves markup.

`has_english` and `splits_word` take two adjacent stretches of UTF-8, and 8-aligned scratch memory
of `probe_scratch_size` bytes.
"""

from shengyun.core.formats.language.file import Language
from shengyun.core.text.english.language_detection import mark_english
from shengyun.core.text.input.cells import (
    BEGINS_TOKEN,
    HAN,
    HISTORY_CELLS,
    IN_ENGLISH,
    MAX_BLOCK_CELLS,
    Cell,
    TextBlock,
)
from shengyun.core.text.input.characters import kind_of, shape_of
from shengyun.core.text.input.utf8 import Utf8Decoder, decode_byte
from shengyun.core.text.mandarin.polyphones import polyphone_of
from shengyun.core.text.mandarin.segmentation import character_number, mark_words, simplified
from shengyun.native.kernel import Span, clear, kernel, local, size_of, u8, view

_PROBE_SCRATCH_BYTES = 32768
_PROBE_SCRATCH_AT = -(-size_of(TextBlock) // 8) * 8


@kernel
def probe_scratch_size() -> int:
    """Returns how many bytes of scratch memory a probe needs."""
    return _PROBE_SCRATCH_AT + _PROBE_SCRATCH_BYTES


@kernel
def character_kind(language: Language, code: int) -> int:
    """Returns a code point's shape in `cells.py`, or else INVISIBLE, EMOJI or VARIANT."""
    return kind_of(language.characters, code)


@kernel
def _decode_cells(language: Language, text: Span[u8], cells: Span[Cell]) -> int:
    """Decodes as much of `text` as fits into `cells`, and returns the number of cells."""
    decoder, count = local(Utf8Decoder), 0
    clear(decoder)
    for byte in text:
        if decode_byte(decoder, byte) and count < len(cells):
            cell, code = cells[count], decoder.code
            clear(cell)
            cell.code, cell.shape = code, shape_of(language.characters, code)
            cell.plain = simplified(language.lexicon, code) if cell.shape == HAN else code
            count += 1
    return count


@kernel
def _build_block(
    language: Language, before: Span[u8], text: Span[u8], scratch: Span[u8]
) -> TextBlock:
    """Builds a block of `text` at the start of `scratch`, with the end of `before` as history."""
    block, start, kept = view(scratch, TextBlock)[0], len(before), 0
    while start and kept < HISTORY_CELLS:
        start -= 1
        kept += before[start] & 0xC0 != 0x80  # UTF-8's continuation bytes do not count
    block.first = _decode_cells(language, before[start:], block.cells[:HISTORY_CELLS])
    room = block.cells[block.first : block.first + MAX_BLOCK_CELLS]
    block.count = block.first + _decode_cells(language, text, room)
    return block


@kernel
def has_english(language: Language, before: Span[u8], text: Span[u8], scratch: Span[u8]) -> bool:
    """Returns whether any of `text` is normalized as English.

    `before` is the text that precedes it, and is classified as a sentence of its own.
    """
    block = _build_block(language, before[:0], before, scratch)
    mark_english(language, block)
    was_english = block.count and block.cells[block.count - 1].flags & IN_ENGLISH
    block = _build_block(language, before, text, scratch)
    for cell in block.cells[: block.first]:
        cell.flags = IN_ENGLISH if was_english else 0
    mark_english(language, block)
    flags = 0
    for cell in block.cells[block.first : block.count]:
        flags |= cell.flags
    return flags & IN_ENGLISH != 0


@kernel
def splits_word(language: Language, before: Span[u8], text: Span[u8], scratch: Span[u8]) -> bool:
    """Returns whether a Chinese word starts in `before` and continues into `text`."""
    block = _build_block(language, before, text, scratch)
    mark_words(language.lexicon, block.cells[: block.count], scratch[_PROBE_SCRATCH_AT:])
    first = block.cells[block.first]
    return block.first < block.count and first.shape == HAN and not first.flags & BEGINS_TOKEN


@kernel
def surname_sound(language: Language, code: int) -> int:
    """Returns the syllable of a character that has a special reading as a surname, or 0."""
    number = character_number(language.lexicon, simplified(language.lexicon, code))
    return polyphone_of(language.lexicon, language.polyphones, number).surname
