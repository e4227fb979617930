"""Takes UTF-8 and markers, in pieces cut anywhere, and gathers them into one block at a time.

Once a block `is_cut`, nothing more is taken until `next_block`.
"""

from shengyun.core import markers, status
from shengyun.core.language.characters import EMOJI, INVISIBLE, MOST_FOLDED, VARIANT, Characters
from shengyun.core.language.lexicon import Lexicon
from shengyun.core.text import cells
from shengyun.core.text.cells import HISTORY, MOST_CELLS, Block, Cell
from shengyun.core.text.characters import folded, kind_of, shape_of
from shengyun.core.text.cuts import natural_cut, quiet_cut
from shengyun.core.text.mandarin.words import simplified
from shengyun.core.text.utf8 import Decoder, accepts, decode_byte
from shengyun.native.kernel import (
    Record,
    Span,
    among,
    bits_of,
    borrowed,
    clear,
    copy,
    i32,
    kernel,
    room,
    u8,
    u16,
)

MOST_WAITING = markers.MOST_SHOWN + markers.MOST_SOUNDS
_ESCAPE, _JOINER = 0x1B, 0x200D
# `Intake.recent` has two bits for each of the latest characters.
_WIDE_DIGIT, _WIDE_COMMA = 1, 2
_THOUSANDS, _FIVE_CHARACTERS = 0b01_10_01_01_01, 0b11_11_11_11_11  # １，０００
_KINDS = len(cells.SAY_AS_KINDS)


class Intake(Record):
    characters: Characters = borrowed()
    lexicon: Lexicon = borrowed()
    block: Block
    held: int  # cells in the block's array: its history, itself, and what came after its cut
    is_cut: bool
    cut: int  # where the block ended when it was cut; tidying may shorten it
    is_flushed: bool  # the block ends what is to be spoken for now
    # Markers wait beside the block, where no pattern sees them.
    waiting: Span[Cell] = room(MOST_WAITING)
    places: Span[u16] = room(MOST_WAITING)  # how many cells were held when each came
    waiting_count: int
    decoder: Decoder
    unit: int  # of offsets
    offset: int  # of the next character
    shared_end: int  # if above 0, every character is from `offset` to here
    flags: u8  # of the next cell
    tag: u8
    recent: int
    after_joiner: bool
    escape_at: int  # where the cells of a terminal's colour code may begin, or -1


@kernel
def start_intake(intake: Intake, characters: Characters, lexicon: Lexicon, unit: int) -> None:
    clear(intake)
    intake.characters, intake.lexicon = characters, lexicon
    intake.unit, intake.escape_at = unit, -1


@kernel
def _cut_after(intake: Intake, count: int) -> None:
    intake.cut = intake.block.count = intake.block.first + count
    intake.is_cut, intake.escape_at = True, -1


@kernel
def _uncut(intake: Intake) -> Span[Cell]:
    return intake.block.cells[intake.block.first : intake.held]


@kernel
def _cut_if_due(intake: Intake) -> None:
    text = _uncut(intake)
    count = natural_cut(text) if len(text) else 0
    if count:
        _cut_after(intake, count)
    elif len(text) > MOST_CELLS - MOST_FOLDED:
        _cut_after(intake, quiet_cut(text))


@kernel
def _set_cell(cell: Cell, shape: int, code: int, start: int, end: int) -> None:
    clear(cell)
    cell.shape, cell.code, cell.plain, cell.start, cell.end = shape, code, code, start, end


@kernel
def _add_cell(intake: Intake, code: int, start: int, end: int) -> None:
    cell = intake.block.cells[intake.held]
    _set_cell(cell, shape_of(intake.characters, code), code, start, end)
    cell.flags, cell.tag = intake.flags, intake.tag
    if cell.shape == cells.HAN:
        cell.plain = simplified(intake.lexicon, code)
    intake.held += 1


@kernel
def _follow_escape(intake: Intake) -> None:
    """Drops a terminal's colour code, such as `ESC [1;31m`, when its last cell has come."""
    size, newest = intake.held - intake.escape_at, intake.block.cells[intake.held - 1]
    if size > 1 and newest.shape == cells.LETTER:
        intake.held, intake.escape_at = intake.escape_at, -1
        for at in range(intake.waiting_count):
            intake.places[at] = min(intake.places[at], intake.held)
    elif not (newest.code == ord("[") if size == 1 else among(newest.code, "0123456789;")):
        intake.escape_at = -1


@kernel
def _follow_thousands(intake: Intake, code: int) -> None:
    """Among full-width digits, a full-width comma parts thousands."""
    is_digit = ord("０") <= code <= ord("９")
    latest = _WIDE_DIGIT if is_digit else _WIDE_COMMA if code == ord("，") else 0
    intake.recent = (intake.recent << 2 | latest) & _FIVE_CHARACTERS
    text = _uncut(intake)
    if intake.recent == _THOUSANDS and len(text) >= 4 and text[len(text) - 4].code == ord("，"):
        comma = text[len(text) - 4]
        comma.code, comma.plain, comma.shape = ord(","), ord(","), cells.SYMBOL


@kernel
def _add_character(intake: Intake, code: int, size: int) -> None:
    """`size` is its length in bytes."""
    start, end = intake.offset, intake.shared_end
    if not end:
        units = 1 + (intake.unit == markers.UTF_16 and code > 0xFFFF)
        end = intake.offset = start + (size if intake.unit == markers.BYTES else units)
    kind = kind_of(intake.characters, code)
    is_joined = (
        kind in (EMOJI, cells.SYMBOL) and code > _JOINER and intake.after_joiner
    )  # to the emoji before it
    intake.after_joiner = code == _JOINER
    if code == _ESCAPE:
        intake.escape_at = intake.held
    if kind == INVISIBLE or is_joined:
        return
    if kind == VARIANT:
        for part in folded(intake.characters, code):
            _add_cell(intake, part, start, end)
    else:
        _add_cell(intake, code, start, end)
    _follow_thousands(intake, code)
    if 0 <= intake.escape_at < intake.held:
        _follow_escape(intake)
    _cut_if_due(intake)


@kernel
def take_text(intake: Intake, text: Span[u8]) -> int:
    """How many bytes were taken. It stops at a bad one, and gives BAD_TEXT if that is the first."""
    for at, byte in enumerate(text):
        if intake.is_cut:
            return at
        if not accepts(intake.decoder, byte):
            if at == 0:
                clear(intake.decoder)
            return at if at else status.BAD_TEXT
        if decode_byte(intake.decoder, byte):
            _add_character(intake, intake.decoder.code, intake.decoder.size)
    return len(text)


@kernel
def place_next(intake: Intake, start: int, end: int) -> None:
    """What follows is counted from `start`; or, unless `end` is 0, is all from `start` to `end`."""
    intake.offset, intake.shared_end = start, end


@kernel
def _has_room(intake: Intake, count: int) -> bool:
    """For so many more markers. If not, the block is cut, which sends some on."""
    if not intake.is_cut and intake.waiting_count + count > MOST_WAITING:
        _cut_after(intake, quiet_cut(_uncut(intake)))
    return not intake.is_cut


@kernel
def _add_waiting(intake: Intake, shape: int, code: int, start: int, end: int) -> None:
    _set_cell(intake.waiting[intake.waiting_count], shape, code, start, end)
    intake.places[intake.waiting_count] = intake.held
    intake.waiting_count += 1


@kernel
def _add_boundary(intake: Intake, start: int, end: int) -> None:
    _add_cell(intake, cells.BOUNDARY_CODE, start, end)
    if len(_uncut(intake)) > MOST_CELLS - MOST_FOLDED:
        _cut_after(intake, quiet_cut(_uncut(intake)))


@kernel
def take_marker(intake: Intake, kind: int, number: int, amount: float, start: int, end: int) -> int:
    """Of a kind in `markers.py`. Gives 1 if it was taken, 0 if the block is cut, or an error."""
    if not _has_room(intake, 1):
        return 0
    if kind == markers.LANGUAGE and markers.ANY <= number <= markers.ENGLISH:
        declared = cells.DECLARED * (number != markers.ANY)
        english = cells.ENGLISH * (number == markers.ENGLISH)
        intake.flags = intake.flags & cells.SAY_AS | declared | english
    elif kind == markers.SAY_AS and markers.ANY <= number < _KINDS:
        intake.flags, intake.tag = intake.flags & ~cells.SAY_AS, 0
        _add_boundary(intake, start, end)
        if number != markers.ANY:
            intake.flags, intake.tag = intake.flags | cells.SAY_AS, number
    elif kind == markers.BOUNDARY:
        _add_boundary(intake, start, end)
    elif kind == markers.WORD_BREAK:
        _add_waiting(intake, cells.BOUNDARY, cells.BOUNDARY_CODE, start, end)
    elif kind in (markers.MARK, markers.SKIPPED):
        _add_waiting(intake, kind, number, start, end)
    elif markers.PAUSE <= kind <= markers.VOLUME and abs(amount) <= markers.MOST_AMOUNT:
        if amount < 0 and kind != markers.PITCH:
            return status.BAD_ARGUMENT
        _add_waiting(intake, kind, bits_of(amount), start, end)
    else:
        return status.BAD_ARGUMENT
    return 1


@kernel
def take_reading(intake: Intake, shown: Span[i32], sounds: Span[u16], start: int, end: int) -> int:
    """Code points, to be said with these sounds of `sounds.py`. Answers as `take_marker` does."""
    if not (len(shown) <= markers.MOST_SHOWN and 0 < len(sounds) <= markers.MOST_SOUNDS):
        return status.BAD_ARGUMENT
    if not _has_room(intake, len(shown) + len(sounds)):
        return 0
    first = intake.waiting[intake.waiting_count]
    is_in_place = end - start == len(shown) and intake.unit == markers.CODE_POINTS
    for at, code in enumerate(shown):
        own_start, own_end = (start + at, start + at + 1) if is_in_place else (start, end)
        _add_waiting(intake, cells.SHOWN, code, own_start, own_end)
        intake.waiting[intake.waiting_count - 1].plain = simplified(intake.lexicon, code)
    for sound in sounds:
        _add_waiting(intake, cells.SOUND, sound, start, end)
    first.flags = cells.BEGINS
    _add_boundary(intake, start, end)
    return 1


@kernel
def flush_intake(intake: Intake) -> int:
    """Makes a block of all that is held. Answers as `take_marker` does."""
    if intake.is_cut:
        return 0
    if intake.decoder.missing:
        clear(intake.decoder)
        return status.BAD_TEXT
    _cut_after(intake, len(_uncut(intake)))
    intake.is_flushed = True
    return 1


@kernel
def due_markers(intake: Intake) -> Span[Cell]:
    """Those that came before the cut."""
    count = 0
    while count < intake.waiting_count and intake.places[count] <= intake.cut:
        count += 1
    return intake.waiting[:count]


@kernel
def next_block(intake: Intake) -> None:
    """The end of the block becomes history, and what came after its cut begins the next.

    Text after a flush has no history.
    """
    block, due = intake.block, len(due_markers(intake))
    kept = 0 if intake.is_flushed else min(block.count, HISTORY)
    intake.flags = 0 if intake.is_flushed else intake.flags
    copy(block.cells[block.count - kept : block.count], block.cells)
    copy(block.cells[intake.cut : intake.held], block.cells[kept:])
    copy(intake.waiting[due : intake.waiting_count], intake.waiting)
    intake.waiting_count -= due
    for at in range(intake.waiting_count):
        intake.places[at] = intake.places[due + at] - intake.cut + kept
    intake.held += kept - intake.cut
    block.first = block.count = kept
    intake.is_cut = intake.is_flushed = False
    if len(_uncut(intake)) > MOST_CELLS - MOST_FOLDED:
        _cut_after(intake, quiet_cut(_uncut(intake)))
