"""Answers what a document's reader must know of plain text, before it has settled the markup.

Each takes two stretches of UTF-8 that follow one another, and 8-aligned scratch of `survey_size`.
"""

from shengyun.core.formats.language.file import Language
from shengyun.core.text.english.language_detection import mark_english
from shengyun.core.text.input.cells import BEGINS, ENGLISH, HAN, HISTORY, MOST_CELLS, Block, Cell
from shengyun.core.text.input.characters import kind_of, shape_of
from shengyun.core.text.input.utf8 import Decoder, decode_byte
from shengyun.core.text.mandarin.polyphones import polyphone_of
from shengyun.core.text.mandarin.segmentation import character_number, mark_words, simplified
from shengyun.native.kernel import Span, clear, kernel, local, size_of, u8, view

_SCRATCH_BYTES = 32768
_SCRATCH_AT = -(-size_of(Block) // 8) * 8


@kernel
def survey_size() -> int:
    return _SCRATCH_AT + _SCRATCH_BYTES


@kernel
def character_kind(language: Language, code: int) -> int:
    return kind_of(language.characters, code)


@kernel
def _fill(language: Language, text: Span[u8], cells: Span[Cell]) -> int:
    """With as much as fits. Gives how many."""
    decoder, count = local(Decoder), 0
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
def _block_of(language: Language, before: Span[u8], text: Span[u8], scratch: Span[u8]) -> Block:
    block, start, kept = view(scratch, Block)[0], len(before), 0
    while start and kept < HISTORY:
        start -= 1
        kept += before[start] & 0xC0 != 0x80
    block.first = _fill(language, before[start:], block.cells[:HISTORY])
    room = block.cells[block.first : block.first + MOST_CELLS]
    block.count = block.first + _fill(language, text, room)
    return block


@kernel
def has_english(language: Language, before: Span[u8], text: Span[u8], scratch: Span[u8]) -> bool:
    """Whether English rules read any of `text`. `before` is a sentence of its own."""
    block = _block_of(language, before[:0], before, scratch)
    mark_english(language, block)
    was_english = block.count and block.cells[block.count - 1].flags & ENGLISH
    block = _block_of(language, before, text, scratch)
    for cell in block.cells[: block.first]:
        cell.flags = ENGLISH if was_english else 0
    mark_english(language, block)
    flags = 0
    for cell in block.cells[block.first : block.count]:
        flags |= cell.flags
    return flags & ENGLISH != 0


@kernel
def splits_word(language: Language, before: Span[u8], text: Span[u8], scratch: Span[u8]) -> bool:
    """Whether a Chinese word runs on from `before` into `text`."""
    block = _block_of(language, before, text, scratch)
    mark_words(language.lexicon, block.cells[: block.count], scratch[_SCRATCH_AT:])
    first = block.cells[block.first]
    return block.first < block.count and first.shape == HAN and not first.flags & BEGINS


@kernel
def surname_sound(language: Language, code: int) -> int:
    """The syllable of a character that is read in its own way as a surname, or 0."""
    number = character_number(language.lexicon, simplified(language.lexicon, code))
    return polyphone_of(language.lexicon, language.polyphones, number).surname
