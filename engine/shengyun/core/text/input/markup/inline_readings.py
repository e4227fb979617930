"""Handles readings that are written into the text: [[chong2 qing4]] and [[HH AH0 L OW1]].

Anything else in double brackets, such as a wiki link or a matrix, stays ordinary text.
"""

from shengyun.core.api.input_options import MAX_READING_CHARACTERS, MAX_READING_SOUNDS
from shengyun.core.formats.language.file import Language
from shengyun.core.phonology.sounds import ENGLISH_BASE, WORD_END
from shengyun.core.text.english.syllabification import ReadingBuffer, start_reading
from shengyun.core.text.input.cells import (
    ASCII_DIGIT,
    BEGINS_TOKEN,
    BOUNDARY,
    BOUNDARY_CODE,
    INLINE_READING,
    LETTER,
    MAX_BLOCK_CELLS,
    OMITTED_CODE,
    SAY_AS,
    SOUND,
    UNSPEAKABLE,
    WHITESPACE,
    WRITTEN_FORM,
    Cell,
    TextBlock,
)
from shengyun.core.text.input.utf8 import encode_utf8
from shengyun.core.text.lexicon import parse_errors
from shengyun.core.text.lexicon.parse_errors import ParseError
from shengyun.core.text.lexicon.reading_parser import add_reading, looks_like_arpabet, trimmed
from shengyun.core.text.normalize.grammar.backtracking import hook_matches
from shengyun.native.kernel import Record, Span, clear, kernel, room, u8, u16, view

_LONGEST_PART = 100  # characters; a longer reading is split, so that each part fits in a block
_MAX_READING_BYTES = 3 * MAX_BLOCK_CELLS
_LAST_CODE = 0xFFFF  # A cell's `sound` has 16 bits, and no reading has a character above this.


class _InlineScratch(Record):
    """Scratch memory for parsing one inline reading."""

    reading: ReadingBuffer
    error: ParseError
    sounds: Span[u16] = room(_MAX_READING_BYTES + 2)
    text: Span[u8] = room(_MAX_READING_BYTES)


@kernel
def _is_doubled(cells: Span[Cell], at: int, bracket: int) -> bool:
    """Returns whether the cell at `at` and the next are both `bracket`."""
    return at + 1 < len(cells) and cells[at].code == cells[at + 1].code == bracket


@kernel
def should_split_reading(cells: Span[Cell]) -> bool:
    """Returns whether the last cell is a space between two words of an overlong open reading."""
    last = len(cells) - 1
    if last < _LONGEST_PART or cells[last].shape != WHITESPACE:
        return False
    start = last
    while start and cells[start].code not in (ord("["), ord("]")):
        start -= 1
    if last - start < _LONGEST_PART or not _is_doubled(cells, max(start - 1, 0), ord("[")):
        return False
    word, has_small, has_tone = last, False, False
    while word > start and cells[word - 1].shape in (LETTER, ASCII_DIGIT):
        word -= 1
        has_small |= cells[word].code >= ord("a")
        has_tone |= cells[word].shape == ASCII_DIGIT or cells[word].code > ord("z")
    # ARPAbet has " - " between its words.
    return (has_small and has_tone) or cells[last - 1].code == ord("-")


@kernel
def _parse(language: Language, inside: Span[Cell], work: _InlineScratch) -> Span[u16]:
    """Parses the characters that `inside` keeps in its `sound` fields.

    Returns their sounds, which are empty if they are not a reading.
    """
    size, has_nasal = 0, False
    for at, cell in enumerate(inside):
        size += encode_utf8(cell.sound, work.text[size:])
        is_alone = at + 1 == len(inside) or inside[at + 1].sound == ord(" ")
        has_nasal |= is_alone and cell.sound in (ord("M"), ord("N"), ord("R"))
        has_nasal |= at > 0 and inside[at - 1].sound == cell.sound == ord("A")
    text, reading = trimmed(language.characters, work.text[:size], b"-"), work.reading
    # M AA1 M would also pass for a row of interjections in pinyin.
    if has_nasal and looks_like_arpabet(language, text):
        start_reading(work.sounds, reading)
        if add_reading(language, text, parse_errors.ARPABET, reading, work.error):
            return work.sounds[: reading.count]
    start_reading(work.sounds, reading)
    is_read = add_reading(language, text, parse_errors.ANY_ALPHABET, reading, work.error)
    return work.sounds[: reading.count if is_read else 0]


@kernel
def _find_closing(cells: Span[Cell], start: int) -> int:
    """Returns the index of the `]]` that closes a `[[` at `start`, or 0."""
    if not _is_doubled(cells, start, ord("[")) or cells[start].flags & SAY_AS:
        return 0
    for at in range(start + 2, len(cells)):
        if cells[at].code in (ord("["), ord("]")) or cells[at].code > _LAST_CODE:
            return at if _is_doubled(cells, at, ord("]")) else 0
    return 0


@kernel
def protect_inline_readings(language: Language, block: TextBlock, scratch: Span[u8]) -> None:
    """Hides each inline reading from the grammar by making its cells BOUNDARY cells.

    Each cell keeps its character in `sound`. A mistyped reading becomes UNSPEAKABLE, so that it is
    reported as skipped.
    """
    cells = block.cells[block.first : block.count]
    for start in range(len(cells)):
        if not (closing := _find_closing(cells, start)):
            continue
        whole = cells[start : closing + 2]
        for cell in whole:
            cell.sound = ord(" ") if cell.shape == WHITESPACE else cell.code
        is_read = (
            len(_parse(language, cells[start + 2 : closing], view(scratch, _InlineScratch)[0])) > 0
        )
        is_mistyped = not is_read and hook_matches(
            language.grammar, b"mistyped_reading", whole, 0, 2
        )
        for cell in whole:
            if is_read:
                cell.code, cell.plain, cell.shape = BOUNDARY_CODE, BOUNDARY_CODE, BOUNDARY
                cell.flags |= INLINE_READING
            else:
                cell.sound = 0
            if is_mistyped:
                cell.code, cell.plain, cell.shape = OMITTED_CODE, OMITTED_CODE, UNSPEAKABLE


@kernel
def reading_length(cells: Span[Cell]) -> int:
    """Returns the length, with brackets, of the protected reading that `cells` begin with."""
    end = 2
    while end + 2 < len(cells) and cells[end].sound != ord("]"):
        end += 1
    return min(end + 2, len(cells))


@kernel
def _part_end(sounds: Span[u16], start: int, shown: int) -> int:
    """Returns the end of the part of a reading that begins at the sound `start`.

    A part has only whole words, and as many sounds and characters as a clause can take. `shown` is
    the number of characters in the whole reading.
    """
    most = min(MAX_READING_SOUNDS, max(MAX_READING_CHARACTERS * len(sounds) // max(shown, 1), 1))
    end = start
    for at in range(start, len(sounds)):
        if at - start >= most and end > start:
            break
        if sounds[at] < ENGLISH_BASE or sounds[at] == WORD_END:
            end = at + 1
    return end


@kernel
def _write(output: Cell, whole: Span[Cell], shape: int, code: int) -> None:
    """Writes one output cell, with the source range of the whole reading."""
    clear(output)
    output.start, output.end = whole[0].start, whole[len(whole) - 1].end
    output.shape, output.code, output.plain = shape, code, code


@kernel
def expand_inline_reading(
    language: Language, whole: Span[Cell], said: int, output: Span[Cell], scratch: Span[u8]
) -> tuple[int, int]:
    """Writes the next part of a protected reading as WRITTEN_FORM cells and SOUND cells.

    `said` is how many sounds earlier calls wrote. Returns the number of cells, and the new `said`,
    which is 0 after the last part.
    """
    first, last = min(2, len(whole)), max(len(whole) - 2, min(2, len(whole)))
    while first < last and whole[first].sound == ord(" "):
        first += 1
    while first < last and whole[last - 1].sound == ord(" "):
        last -= 1
    inside = whole[first:last]
    sounds = _parse(language, inside, view(scratch, _InlineScratch)[0])
    end = _part_end(sounds, said, len(inside))
    if end == said:
        return 0, 0
    share = inside[len(inside) * said // len(sounds) : len(inside) * end // len(sounds)]
    shown = min(len(share), MAX_READING_CHARACTERS)
    for at in range(shown):
        _write(output[at], whole, WRITTEN_FORM, share[at].sound)
    count = min(shown + end - said, len(output))
    for at in range(shown, count):
        _write(output[at], whole, SOUND, sounds[said + at - shown])
    output[0].flags = BEGINS_TOKEN
    return count, end if end < len(sounds) else 0
