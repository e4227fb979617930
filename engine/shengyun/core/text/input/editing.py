"""Replaces and deletes the cells of a block, in place."""

from shengyun.core.formats.language.characters import Characters
from shengyun.core.formats.language.file import Language
from shengyun.core.text.input.cells import PAUSE, Cell, TextBlock
from shengyun.core.text.input.characters import shape_of
from shengyun.core.text.normalize.grammar.scoring import CandidateSet, choose_proposal
from shengyun.core.text.normalize.grammar.state import FAILED, Matcher
from shengyun.core.text.normalize.grammar.verbalizer import CellWriter, verbalize
from shengyun.native.kernel import Record, Span, clear, copy, kernel, local, room

# The code of a cell that `remove_deleted` will remove. Until then, patterns still see what it was.
DELETED = -1


class _Replacement(Record):
    """Room for the one cell that a rewrite may produce."""

    cells: Span[Cell] = room(1)


@kernel
def set_character(characters: Characters, cell: Cell, code: int) -> None:
    """Changes a cell's character and shape, and keeps its source range."""
    cell.code, cell.plain, cell.shape = code, code, shape_of(characters, code)


@kernel
def remove_deleted(block: TextBlock) -> None:
    """Removes the DELETED cells from a block, and closes the gaps."""
    kept = block.first
    for cell in block.cells[block.first : block.count]:
        copy(cell, block.cells[kept])
        kept += cell.code != DELETED
    block.count = kept


@kernel
def apply_rewrite(language: Language, matcher: Matcher, stage: int, at: int) -> int:
    """Replaces the best match of a grammar stage at `at` with one character, or with none.

    Returns the end of the match, or `at` if no pattern matches. The other cells are only marked
    DELETED.
    """
    cells, candidate_set, writer = matcher.cells, local(CandidateSet), local(CellWriter)
    if (best := choose_proposal(matcher, stage, at, candidate_set, False)) == FAILED:
        return at
    chosen = language.grammar.proposals[candidate_set.candidates[best].proposal]
    clear(writer)
    writer.room, writer.in_english = local(_Replacement).cells, True
    end = max(verbalize(matcher, chosen.pattern, at, len(cells), False, writer), at + 1)
    for cell in cells[at:end]:
        cell.code = DELETED
    if writer.count:
        code = ord(",") if writer.room[0].shape == PAUSE else writer.room[0].code
        set_character(language.characters, cells[at], code)
        cells[at].end = cells[end - 1].end
    return end
