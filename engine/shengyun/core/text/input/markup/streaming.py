"""Follows the markup that may be longer than a block, as each character arrives."""

from shengyun.core.api import markers
from shengyun.core.text.input import cells
from shengyun.core.text.input.input_buffer import FULL, Intake, add_cell, keep_only, uncut
from shengyun.core.text.input.markup.inline_readings import splits_reading
from shengyun.core.text.input.markup.long_addresses import address_tail, is_address_character
from shengyun.core.text.input.markup.marks import is_unfinished
from shengyun.core.text.input.markup.omitted_blocks import (
    end_line,
    follow_block,
    open_fence,
    open_think,
)
from shengyun.native.kernel import (
    among,
    kernel,
)

_ADDRESS_STEP = 16  # characters between looks for a long address, which take time


@kernel
def state_markup(intake: Intake, markup: int) -> None:
    """Sets the format of the text that follows. A change ends any block that is being left out."""
    if markup != intake.markup:
        intake.markup, intake.omitted.mark = markup, 0


@kernel
def _omit(intake: Intake, start: int, end: int) -> None:
    """Adds a source range to the one cell that stands for all the text that is being left out."""
    text = uncut(intake)
    if len(text) and text[len(text) - 1].code == cells.OMITTED_CODE:
        text[len(text) - 1].end = end
    else:
        add_cell(intake, cells.OMITTED_CODE, start, end)
        intake.block.cells[intake.held - 1].shape = cells.FOREIGN


@kernel
def _omit_from(intake: Intake, first: int) -> None:
    """Leaves out the uncut cells from `first` on, unless that is -1."""
    text = uncut(intake)
    if first >= 0:
        start, end = text[first].start, text[len(text) - 1].end
        keep_only(intake, first)
        _omit(intake, start, end)


@kernel
def end_markup_line(intake: Intake) -> None:
    """Handles the end of a line, which in Markdown may open or close a code block."""
    block = intake.block
    if intake.omitted.mark:
        end_line(intake.omitted)
    elif intake.markup == markers.MARKUP_MARKDOWN and (
        not block.first or block.cells[block.first - 1].code == ord("\n")
    ):
        _omit_from(intake, open_fence(intake.omitted, uncut(intake)))


@kernel
def _continue_address(intake: Intake, code: int, start: int, end: int) -> bool:
    """Consumes a character if it continues an omitted address. Returns whether it did."""
    intake.address_depth += (code == ord("(")) - (code == ord(")"))
    if intake.address_depth < 0 or not is_address_character(code):
        intake.address_depth = -1
        return False
    # Punctuation is kept until more of the address follows, since it may end the sentence.
    _omit_from(intake, len(uncut(intake)) - 1)
    if among(code, ".,;!?'"):
        add_cell(intake, code, start, end)
    else:
        _omit(intake, start, end)
    return True


@kernel
def is_omitted(intake: Intake, code: int, start: int, end: int) -> bool:
    """Consumes a character if it is in an omitted block or address. Returns whether it did."""
    if intake.address_depth >= 0 and _continue_address(intake, code, start, end):
        return True
    is_line_end = among(code, "\n\r")
    if is_line_end:
        end_markup_line(intake)
    if not intake.omitted.mark:
        return False
    if not is_line_end:
        follow_block(intake.omitted, code)
        _omit(intake, start, end)
    return True


@kernel
def _shorten_address(intake: Intake) -> None:
    """Leaves out the rest of a long address, while a link still has room for its title."""
    text = uncut(intake)
    tail, depth, is_too_long = address_tail(text, len(text) > FULL)
    if is_too_long:
        _omit_from(intake, tail)
        intake.address_depth = depth


@kernel
def follow_markup(intake: Intake) -> None:
    """Handles the markup that cannot wait for a whole block, after each new cell.

    That is a <think> tag, an inline reading that must be split, or a long address.
    """
    text = uncut(intake)
    newest = text[len(text) - 1]
    if intake.markup == markers.MARKUP_MARKDOWN and newest.code == ord(">"):
        _omit_from(intake, open_think(intake.omitted, text))
    elif newest.code == ord(" ") and len(text) <= FULL and splits_reading(text):
        for bracket in b"]][[":
            add_cell(intake, bracket, newest.start, newest.end)
    elif len(text) > FULL or (len(text) >= FULL // 2 and not len(text) % _ADDRESS_STEP):
        _shorten_address(intake)


@kernel
def is_inside_markup(intake: Intake) -> bool:
    """Returns whether the text so far ends inside markup."""
    if intake.omitted.mark or intake.address_depth >= 0:
        return True
    return intake.markup != markers.MARKUP_NONE and is_unfinished(intake.language, uncut(intake))
