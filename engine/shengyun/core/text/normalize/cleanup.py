"""Resolves what a block's spaces, dashes and look-alikes mean, before any number is read."""

from shengyun.core.formats.language.characters import EMOJI, Characters
from shengyun.core.formats.language.file import Language
from shengyun.core.formats.language.grammar import TIDY_STAGE
from shengyun.core.text.input.cells import (
    ASCII_DIGIT,
    HAN,
    LAYOUT_SPACE,
    LETTER,
    PUNCTUATION,
    SAY_AS,
    SYMBOL,
    WHITESPACE,
    Cell,
    TextBlock,
)
from shengyun.core.text.input.characters import kind_of
from shengyun.core.text.input.editing import DELETED, apply_rewrite, remove_deleted, set_character
from shengyun.core.text.normalize.glosses import apply_gloss
from shengyun.core.text.normalize.grammar.state import Matcher, matcher_in
from shengyun.native.kernel import Span, among, kernel, u8

_MIN_PHRASE_LENGTH = 3.5  # characters; stretches that are shorter on average are words
_HEADLINE_LENGTH = 5  # characters, beyond which a space beside a number parts two headlines


@kernel
def _skip(cells: Span[Cell], at: int, step: int, shapes: int) -> int:
    """Returns the first index from `at`, by `step`, whose shape has no bit in `shapes`.

    The index may be just outside the cells.
    """
    while 0 <= at < len(cells) and shapes >> cells[at].shape & 1:
        at += step
    return at


@kernel
def _shape_at(cells: Span[Cell], at: int) -> int:
    """Returns the shape of the cell at `at`, or PUNCTUATION outside the cells."""
    return cells[at].shape if 0 <= at < len(cells) else PUNCTUATION


@kernel
def _is_in_phrases(clause: Span[Cell]) -> bool:
    """Returns whether a clause's spaces separate phrases or lines of verse, and not words."""
    count = total = longest = 0
    at = _skip(clause, 0, 1, 1 << WHITESPACE)
    while at < len(clause):
        size = _skip(clause, at, 1, ~(1 << WHITESPACE)) - at
        count, total, longest = count + 1, total + size, max(longest, size)
        at = _skip(clause, at + size, 1, 1 << WHITESPACE)
    return (longest >= 3 and total == count * longest) or total >= _MIN_PHRASE_LENGTH * count


@kernel
def _space_is_pause(clause: Span[Cell], start: int, end: int, in_phrases: bool, least: int) -> bool:
    """Returns whether the space from `start` to `end` stands for a pause.

    Between Chinese characters, it needs `least` characters on each side.
    """
    left = start - 1 - _skip(clause, start - 1, -1, ~(1 << WHITESPACE))
    right = _skip(clause, end, 1, ~(1 << WHITESPACE)) - end
    if (
        not (left and right)
        or among(clause[start - 1].code, ",.;:!?\"'")
        or among(clause[end].code, "的了")
    ):
        return False
    if clause[start - 1].code == ord("的") and left == 3:  # 尊敬的 张先生
        return False
    last, first, figures = (
        clause[start - 1].shape,
        clause[end].shape,
        1 << ASCII_DIGIT | 1 << SYMBOL,
    )
    if last == first == HAN:
        return min(left, right) >= least and in_phrases
    # 销量增长20% 创下新高: this writer puts no spaces round numbers.
    ends = (
        last == SYMBOL and first == _shape_at(clause, _skip(clause, start - 1, -1, figures)) == HAN
    )
    begins = (
        first == ASCII_DIGIT and last == _shape_at(clause, _skip(clause, end, 1, figures)) == HAN
    )
    return (ends or begins) and min(left, right) > _HEADLINE_LENGTH


@kernel
def _resolve_spaces(characters: Characters, clause: Span[Cell], least: int) -> None:
    """Gives each space of a clause a new code: a comma, a plain space or DELETED."""
    in_phrases, start = _is_in_phrases(clause), _skip(clause, 0, 1, ~(1 << WHITESPACE))
    while start < len(clause):
        end, first = _skip(clause, start, 1, 1 << WHITESPACE), clause[start]
        is_plain = first.code == ord(" ") or kind_of(characters, first.code) == EMOJI
        is_wide, is_layout = end > start + 1 or not is_plain, False
        for cell in clause[start:end]:
            is_layout, cell.code = is_layout or cell.code == LAYOUT_SPACE, DELETED
        before, after = _shape_at(clause, start - 1), _shape_at(clause, end)
        if not is_layout and _space_is_pause(clause, start, end, in_phrases or is_wide, least):
            first.code = ord("，")
        elif min(before, after) != HAN or max(before, after) not in (ASCII_DIGIT, LETTER, SYMBOL):
            first.code = ord(" ")
        start = _skip(clause, end, 1, ~(1 << WHITESPACE))


@kernel
def _has_comma(block: TextBlock) -> bool:
    """Returns whether the writer has put a comma in this block or earlier in its sentence."""
    for at in range(block.count - 1, -1, -1):
        if block.cells[at].code == ord("，") and block.cells[at].sound != 1:
            return True
        if at < block.first and among(block.cells[at].code, "。！？\n"):
            break
    return False


@kernel
def _clean_up_spaces(characters: Characters, block: TextBlock) -> None:
    """Turns each run of spaces in a block into a comma, one plain space or nothing."""
    # Where a writer has commas to pause with, a space is more often a slip.
    cells, least, start = block.cells[block.first : block.count], 4 if _has_comma(block) else 2, 0
    for end in range(len(cells) + 1):
        if end == len(cells) or cells[end].shape == PUNCTUATION or cells[end].flags & SAY_AS:
            _resolve_spaces(characters, cells[start:end], least)
            start = end + 1
    for cell in cells:
        if cell.shape == WHITESPACE and cell.code != DELETED:
            cell.sound = cell.code == ord("，")  # so that it is not taken for the writer's own
            set_character(characters, cell, ord("，") if cell.sound else ord(" "))
    remove_deleted(block)


@kernel
def _apply_patterns(language: Language, matcher: Matcher, block: TextBlock) -> None:
    """Applies the grammar's `tidy` patterns at each symbol and punctuation mark."""
    at = block.first
    while at < block.count:
        is_mark = block.cells[at].shape in (SYMBOL, PUNCTUATION)
        at = max(apply_rewrite(language, matcher, TIDY_STAGE, at) if is_mark else at, at + 1)
    remove_deleted(block)


@kernel
def _drop_glosses(language: Language, block: TextBlock) -> None:
    """Applies each pinyin gloss to the characters before it, and deletes the gloss."""
    cells = block.cells[block.first : block.count]
    for at in range(len(cells)):
        for cell in cells[
            at : max(at, apply_gloss(language, cells, at) if among(cells[at].code, "(（") else 0)
        ]:
            cell.code = DELETED
    remove_deleted(block)


@kernel
def clean_up_block(language: Language, block: TextBlock, scratch: Span[u8]) -> None:
    """Resolves a block's glosses, spaces and look-alike characters. It can only get shorter."""
    _drop_glosses(language, block)
    _clean_up_spaces(language.characters, block)
    matcher = matcher_in(scratch, language.grammar, block.cells[: block.count])
    _apply_patterns(language, matcher, block)
