"""Plain text as the blocks that the core cuts it into, for tests of the stages that take them."""

from shengyun.core.api import markers
from shengyun.core.text.input.input_buffer import Intake, next_block, start_intake
from shengyun.core.text.input.scanner import flush_intake, take_text
from tools.data.language.opened import full_language


def new_intake(unit=markers.CODE_POINTS):
    intake = Intake()
    start_intake(intake, full_language(), unit)
    return intake


def blocks(text, intake=None):
    """The same `Block` each time. What a caller does to it is in the next one's history."""
    intake = intake or new_intake()
    for piece in [text.encode()] if isinstance(text, str) else text:
        while piece:
            taken = take_text(intake, piece)
            if taken < 0:
                raise ValueError(taken)
            piece = piece[taken:]
            while intake.is_cut:
                yield intake.block
                next_block(intake)
    if intake.decoder.missing:
        raise ValueError("the text ends inside a character")
    flush_intake(intake, True)
    if intake.block.count > intake.block.first:
        yield intake.block
