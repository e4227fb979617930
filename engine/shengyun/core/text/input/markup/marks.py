"""Removes the markup from a block, by the grammar's `markup` and `markdown` patterns."""

from shengyun.core.api import markers
from shengyun.core.formats.language import grammar
from shengyun.core.formats.language.characters import Characters
from shengyun.core.formats.language.file import Language
from shengyun.core.text.input.cells import (
    BOUNDARY,
    BOUNDARY_CODE,
    DIGIT,
    HAN,
    LETTER,
    SAY_AS,
    Block,
    Cell,
)
from shengyun.core.text.input.editing import DELETED, compact, recode, rewrite
from shengyun.core.text.lexicon.lookup import UserLexicon, written_word_length
from shengyun.core.text.normalize.grammar.backtracking import holds
from shengyun.core.text.normalize.grammar.state import matcher_in
from shengyun.native.kernel import Span, among, kernel, u8


@kernel
def is_unfinished(language: Language, cells: Span[Cell]) -> bool:
    """Returns whether the cells end inside markup, such as a link, that a cut would spoil."""
    for cell in cells:
        # Most clauses have nothing that could open markup, and are spared the patterns.
        if among(cell.code, "[]*(（=-"):
            return holds(language.grammar, b"unfinished", cells, len(cells) - 1, 1)
    return False


@kernel
def _may_begin_markup(cells: Span[Cell], at: int) -> bool:
    """Returns whether the markup patterns are worth trying at `at`."""
    cell = cells[at]
    if cell.shape in (HAN, DIGIT, BOUNDARY) or cell.flags & SAY_AS or among(cell.code, " ，。"):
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
            cell.shape in (DIGIT, LETTER)
            and last in (DIGIT, LETTER)
            and cells[at - 1].code == DELETED
        ):
            # With no pause, 100 and 80 would be heard as 180.
            code = ord("、") if cell.shape == last == DIGIT else BOUNDARY_CODE
            recode(characters, cells[at - 1], code)
        last = cell.shape


@kernel
def silence_marks(
    language: Language, user: UserLexicon, markup: int, block: Block, scratch: Span[u8]
) -> None:
    """Removes the markup from a block, in place.

    `markup` is a format of `markers.py`. The marks in a user's word, such as C#, stay.
    """
    cells, at = block.cells[: block.count], block.first
    matcher = matcher_in(scratch, language.grammar, cells)
    while at < len(cells):
        end = at + written_word_length(user, cells, at)
        if end == at and _may_begin_markup(cells, at):
            if markup == markers.MARKUP_MARKDOWN:
                end = rewrite(language, matcher, grammar.MARKDOWN, at)
            if end == at:
                end = rewrite(language, matcher, grammar.MARKUP, at)
        at = max(end, at + 1)
    _keep_apart(language.characters, cells)
    compact(block)
