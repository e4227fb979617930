"""Holds the cells and markers that have been scanned, and the block that is cut from them."""

from shengyun.core.api import markers
from shengyun.core.formats.language.characters import MOST_FOLDED
from shengyun.core.formats.language.file import Language
from shengyun.core.text.input import cells
from shengyun.core.text.input.block_boundaries import quiet_cut
from shengyun.core.text.input.cells import HISTORY, MOST_CELLS, Block, Cell
from shengyun.core.text.input.characters import shape_of
from shengyun.core.text.input.markup.omitted_blocks import OmittedBlock
from shengyun.core.text.input.utf8 import Decoder
from shengyun.core.text.mandarin.segmentation import simplified
from shengyun.native.kernel import (
    Record,
    Span,
    borrowed,
    clear,
    copy,
    kernel,
    room,
    u8,
    u16,
)

MOST_WAITING = markers.MOST_SHOWN + markers.MOST_SOUNDS
FULL = MOST_CELLS - MOST_FOLDED  # With more cells than this, the next character might not fit.


class Intake(Record):
    """The scanner's state: the current block, the text after it, and the pending markers."""

    language: Language = borrowed()
    markup: int  # the text's format, as `markers.py` numbers it
    block: Block
    held: int  # cells in the block's array: history, the block, and text after the cut
    is_cut: bool  # the block is complete, and no more input is taken until `next_block`
    cut: int  # where the block ended when it was cut; cleanup may shorten it
    is_flushed: bool  # the block ends what is to be spoken for now
    ends_line: bool  # the flush ended a line, so the next block has no history
    # Markers wait beside the block, where no pattern sees them.
    waiting: Span[Cell] = room(MOST_WAITING)
    places: Span[u16] = room(MOST_WAITING)  # `cell_count` when each marker came
    waiting_count: int
    decoder: Decoder
    unit: int  # what offsets count, as `markers.py` numbers it
    offset: int  # the source offset of the next character
    shared_end: int  # if above 0, every character has the range from `offset` to here
    flags: u8  # the flags and tag that the next cell gets
    tag: u8
    recent: int  # two bits for each recent character, to recognise １，０００
    after_control: bool  # a pause, a mark or a change of prosody came after the last character
    after_joiner: bool  # the last character was a zero-width joiner
    escape_at: int  # where the cells of a terminal's colour code may begin, or -1
    omitted: OmittedBlock
    address_depth: int  # the open parentheses of an address that is being left out, or -1


@kernel
def start_intake(intake: Intake, language: Language, unit: int) -> None:
    """Empties the buffer. `unit` is what offsets count, as `markers.py` numbers it."""
    clear(intake)
    intake.language, intake.unit, intake.escape_at, intake.address_depth = language, unit, -1, -1


@kernel
def cut_after(intake: Intake, count: int) -> None:
    """Completes the block with the first `count` uncut cells."""
    intake.cut = intake.block.count = intake.block.first + count
    intake.is_cut, intake.escape_at, intake.address_depth = True, -1, -1


@kernel
def uncut(intake: Intake) -> Span[Cell]:
    """Returns the cells after the history, from which the next block will be cut."""
    return intake.block.cells[intake.block.first : intake.held]


@kernel
def set_cell(cell: Cell, shape: int, code: int, start: int, end: int) -> None:
    """Clears a cell, and sets its shape, its code and its source range."""
    clear(cell)
    cell.shape, cell.code, cell.plain, cell.start, cell.end = shape, code, code, start, end


@kernel
def add_cell(intake: Intake, code: int, start: int, end: int) -> None:
    """Appends a cell for a folded character. The caller must make sure that there is room."""
    cell = intake.block.cells[intake.held]
    set_cell(cell, shape_of(intake.language.characters, code), code, start, end)
    cell.flags, cell.tag = intake.flags, intake.tag
    if cell.shape == cells.HAN:
        cell.plain = simplified(intake.language.lexicon, code)
    intake.held += 1


@kernel
def keep_only(intake: Intake, count: int) -> None:
    """Drops the uncut cells after the first `count`."""
    intake.held, intake.escape_at = intake.block.first + count, -1
    for at in range(intake.waiting_count):
        intake.places[at] = min(intake.places[at], intake.held)


@kernel
def due_markers(intake: Intake) -> Span[Cell]:
    """Returns the pending markers that came before the cut, and so belong to the block."""
    count = 0
    while count < intake.waiting_count and intake.places[count] <= intake.cut:
        count += 1
    return intake.waiting[:count]


@kernel
def next_block(intake: Intake) -> None:
    """Starts the next block with the cells and markers that came after the cut.

    The end of the old block becomes history, unless a flush ended the line.
    """
    block, due = intake.block, len(due_markers(intake))
    kept = 0 if intake.ends_line else min(block.count, HISTORY)
    copy(block.cells[block.count - kept : block.count], block.cells)
    copy(block.cells[intake.cut : intake.held], block.cells[kept:])
    copy(intake.waiting[due : intake.waiting_count], intake.waiting)
    intake.waiting_count -= due
    for at in range(intake.waiting_count):
        intake.places[at] = intake.places[due + at] - intake.cut + kept
    intake.held += kept - intake.cut
    block.first = block.count = kept
    intake.is_cut = intake.is_flushed = intake.ends_line = False
    if len(uncut(intake)) > FULL:
        cut_after(intake, quiet_cut(uncut(intake)))
