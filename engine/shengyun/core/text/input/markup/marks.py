"""Removes the markup from a block, by the grammar's `markup` and `markdown` patterns."""

from shengyun.core.api import input_options
from shengyun.core.formats.language import grammar
from shengyun.core.formats.language.characters import Characters
from shengyun.core.formats.language.file import Language
from shengyun.core.text.input.cells import (
    ASCII_DIGIT,
    BOUNDARY,
    BOUNDARY_CODE,
    HAN,
    LETTER,
    SAY_AS,
    Cell,
    TextBlock,
)
from shengyun.core.text.input.editing import DELETED, apply_rewrite, remove_deleted, set_character
from shengyun.core.text.lexicon.lookup import UserLexicon, literal_entry_length
from shengyun.core.text.normalize.grammar.backtracking import hook_matches
from shengyun.core.text.normalize.grammar.state import matcher_in
from shengyun.native.kernel import Span, among, kernel, u8


@kernel
def has_open_markup(language: Language, cells: Span[Cell]) -> bool:
    """Returns whether the cells end inside markup, such as a link, that a cut would spoil."""
    for cell in cells:
        # Most clauses have nothing that could open markup, and are spared the patterns.
        if among(cell.code, "[]*(（=-"):
            return hook_matches(language.grammar, b"unfinished", cells, len(cells) - 1, 1)
    return False


@kernel
def _may_begin_markup(cells: Span[Cell], at: int) -> bool:
    """Returns whether the markup patterns are worth trying at `at`."""
    cell = cells[at]
    if (
        cell.shape in (HAN, ASCII_DIGIT, BOUNDARY)
        or cell.flags & SAY_AS
        or among(cell.code, " ，。")
    ):
        return False
    return cell.shape != LETTER or at == 0 or cells[at - 1].shape != LETTER


@kernel
def _keep_apart(characters: Characters, cells: Span[Cell]) -> None:
    """Leaves a separator where deleting markup would join two numbers or Latin words."""
    last = BOUNDARY  # the shape of the last cell that stays
    for at, cell in enumerate(cells):
        if cell.code == DELETED:
            continue
        if (
            cell.shape in (ASCII_DIGIT, LETTER)
            and last in (ASCII_DIGIT, LETTER)
            and cells[at - 1].code == DELETED
        ):
            # With no pause, 100 and 80 would be heard as 180.
            code = ord("、") if cell.shape == last == ASCII_DIGIT else BOUNDARY_CODE
            set_character(characters, cells[at - 1], code)
        last = cell.shape


@kernel
def strip_markup(
    language: Language, user: UserLexicon, markup: int, block: TextBlock, scratch: Span[u8]
) -> None:
    """Removes the markup from a block, in place.

    `markup` is a format of `input_options.py`. The marks in a user's word, such as C#, stay.
    """
    cells, at = block.cells[: block.count], block.first
    matcher = matcher_in(scratch, language.grammar, cells)
    while at < len(cells):
        end = at + literal_entry_length(user, cells, at)
        if end == at and _may_begin_markup(cells, at):
            if markup == input_options.MARKUP_MARKDOWN:
                end = apply_rewrite(language, matcher, grammar.MARKDOWN_STAGE, at)
            if end == at:
                end = apply_rewrite(language, matcher, grammar.MARKUP_STAGE, at)
        at = max(end, at + 1)
    _keep_apart(language.characters, cells)
    remove_deleted(block)
