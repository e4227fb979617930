"""Follows the markup that may be longer than a block, as each character arrives."""

from shengyun.core.api import input_options
from shengyun.core.text.input import cells
from shengyun.core.text.input.input_buffer import (
    NEARLY_FULL,
    InputBuffer,
    add_cell,
    truncate_uncut,
    uncut_cells,
)
from shengyun.core.text.input.markup.inline_readings import should_split_reading
from shengyun.core.text.input.markup.long_addresses import find_address_path, is_address_character
from shengyun.core.text.input.markup.marks import has_open_markup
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
def set_markup_format(buffer: InputBuffer, markup: int) -> None:
    """Sets the format of the text that follows. A change ends any block that is being left out."""
    if markup != buffer.markup:
        buffer.markup, buffer.omitted.mark = markup, 0


@kernel
def _omit(buffer: InputBuffer, start: int, end: int) -> None:
    """Adds a source range to the one cell that stands for all the text that is being left out."""
    text = uncut_cells(buffer)
    if len(text) and text[len(text) - 1].code == cells.OMITTED_CODE:
        text[len(text) - 1].end = end
    else:
        add_cell(buffer, cells.OMITTED_CODE, start, end)
        buffer.block.cells[buffer.cell_count - 1].shape = cells.UNSPEAKABLE


@kernel
def _omit_from(buffer: InputBuffer, first: int) -> None:
    """Leaves out the uncut cells from `first` on, unless that is -1."""
    text = uncut_cells(buffer)
    if first >= 0:
        start, end = text[first].start, text[len(text) - 1].end
        truncate_uncut(buffer, first)
        _omit(buffer, start, end)


@kernel
def end_markup_line(buffer: InputBuffer) -> None:
    """Handles the end of a line, which in Markdown may open or close a code block."""
    block = buffer.block
    if buffer.omitted.mark:
        end_line(buffer.omitted)
    elif buffer.markup == input_options.MARKUP_MARKDOWN and (
        not block.first or block.cells[block.first - 1].code == ord("\n")
    ):
        _omit_from(buffer, open_fence(buffer.omitted, uncut_cells(buffer)))


@kernel
def _continue_address(buffer: InputBuffer, code: int, start: int, end: int) -> bool:
    """Consumes a character if it continues an omitted address. Returns whether it did."""
    buffer.address_depth += (code == ord("(")) - (code == ord(")"))
    if buffer.address_depth < 0 or not is_address_character(code):
        buffer.address_depth = -1
        return False
    # Punctuation is kept until more of the address follows, since it may end the sentence.
    _omit_from(buffer, len(uncut_cells(buffer)) - 1)
    if among(code, ".,;!?'"):
        add_cell(buffer, code, start, end)
    else:
        _omit(buffer, start, end)
    return True


@kernel
def consume_if_omitted(buffer: InputBuffer, code: int, start: int, end: int) -> bool:
    """Consumes a character if it is in an omitted block or address. Returns whether it did."""
    if buffer.address_depth >= 0 and _continue_address(buffer, code, start, end):
        return True
    is_line_end = among(code, "\n\r")
    if is_line_end:
        end_markup_line(buffer)
    if not buffer.omitted.mark:
        return False
    if not is_line_end:
        follow_block(buffer.omitted, code)
        _omit(buffer, start, end)
    return True


@kernel
def _shorten_address(buffer: InputBuffer) -> None:
    """Leaves out the rest of a long address, while a link still has room for its title."""
    text = uncut_cells(buffer)
    tail, depth, is_too_long = find_address_path(text, len(text) > NEARLY_FULL)
    if is_too_long:
        _omit_from(buffer, tail)
        buffer.address_depth = depth


@kernel
def follow_markup(buffer: InputBuffer) -> None:
    """Handles the markup that cannot wait for a whole block, after each new cell.

    That is a <think> tag, an inline reading that must be split, or a long address.
    """
    text = uncut_cells(buffer)
    newest = text[len(text) - 1]
    if buffer.markup == input_options.MARKUP_MARKDOWN and newest.code == ord(">"):
        _omit_from(buffer, open_think(buffer.omitted, text))
    elif newest.code == ord(" ") and len(text) <= NEARLY_FULL and should_split_reading(text):
        for bracket in b"]][[":
            add_cell(buffer, bracket, newest.start, newest.end)
    elif len(text) > NEARLY_FULL or (
        len(text) >= NEARLY_FULL // 2 and not len(text) % _ADDRESS_STEP
    ):
        _shorten_address(buffer)


@kernel
def is_inside_markup(buffer: InputBuffer) -> bool:
    """Returns whether the text so far ends inside markup."""
    if buffer.omitted.mark or buffer.address_depth >= 0:
        return True
    return buffer.markup != input_options.MARKUP_NONE and has_open_markup(
        buffer.language, uncut_cells(buffer)
    )
