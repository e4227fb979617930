"""Plain text as the blocks that the core cuts it into, for tests of the stages that take them."""

from shengyun.core.api import input_options
from shengyun.core.text.input.input_buffer import InputBuffer, next_block, start_input_buffer
from shengyun.core.text.input.scanner import flush_input, scan_text
from tools.data.language.opened import full_language


def new_buffer(unit=input_options.CODE_POINTS):
    buffer = InputBuffer()
    start_input_buffer(buffer, full_language(), unit)
    return buffer


def blocks(text, buffer=None):
    """The same `Block` each time. What a caller does to it is in the next one's history."""
    buffer = buffer or new_buffer()
    for piece in [text.encode()] if isinstance(text, str) else text:
        while piece:
            taken = scan_text(buffer, piece)
            if taken < 0:
                raise ValueError(taken)
            piece = piece[taken:]
            while buffer.is_cut:
                yield buffer.block
                next_block(buffer)
    if buffer.decoder.missing:
        raise ValueError("the text ends inside a character")
    flush_input(buffer, True)
    if buffer.block.count > buffer.block.first:
        yield buffer.block
