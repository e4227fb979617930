"""Joins units unprocessed, each trimmed inwards to rising zero crossings."""

from shengyun.core.api.status import OK
from shengyun.core.codec.decode_buffer import Shelf, shelve
from shengyun.core.formats.voice.records import span_of
from shengyun.core.selection.selected_units import Piece, follows, piece_marks
from shengyun.native.kernel import Record, Span, borrowed, clear, f32, i16, i32, kernel


class Splicer(Record):
    """The state of plain concatenation for one phrase."""

    shelf: Shelf = borrowed()
    pieces: Span[Piece]
    next: int  # the index of the next unit to take
    left: Span[i16]  # the samples of the current unit that are still to be output


@kernel
def start_splicer(splicer: Splicer, shelf: Shelf, pieces: Span[Piece]) -> None:
    """Sets up a splicer at the start of a phrase."""
    clear(splicer)
    splicer.shelf, splicer.pieces = shelf, pieces


@kernel
def _rising_crossing(source: Span[i16], start: int, stop: int, step: int) -> int:
    """Returns the first rising zero crossing from `start` towards `stop`, or `start` if none."""
    for at in range(start, stop, step):
        if source[at - 1] < 0 <= source[at]:
            return at
    return start


@kernel
def _take_piece(splicer: Splicer) -> int:
    """Decodes the next unit, and trims each end that is at a join. Returns a status."""
    shelf, pieces, index = splicer.shelf, splicer.pieces, splicer.next
    if (status := shelve(shelf, pieces, index)) != OK:
        return status
    start = pieces[index].shelved_at
    end = start + span_of(piece_marks(shelf.voice, pieces[index]))
    middle = (start + end) // 2
    if not follows(pieces, index):
        start = _rising_crossing(shelf.samples, start, middle, 1)
    if not follows(pieces, index + 1):
        end = _rising_crossing(shelf.samples, end - 1, middle, -1)
    splicer.left, splicer.next = shelf.samples[start:end], index + 1
    return OK


@kernel
def time_splices(splicer: Splicer, times: Span[i32]) -> int:
    """Runs a new splicer to its end, and fills `times` with each unit's start and the last's end.

    The times are in samples at the voice's rate. Returns a status.
    """
    times[0] = 0
    for index in range(len(splicer.pieces)):
        if (status := _take_piece(splicer)) != OK:
            return status
        times[index + 1] = times[index] + len(splicer.left)
    return OK


@kernel
def splice_chunk(splicer: Splicer, output: Span[f32]) -> int:
    """Fills `output` with the next samples, and silence after the last unit. Returns a status."""
    while len(output) and (len(splicer.left) or splicer.next < len(splicer.pieces)):
        if not len(splicer.left) and (status := _take_piece(splicer)) != OK:
            return status
        count = min(len(output), len(splicer.left))
        for at, value in enumerate(splicer.left[:count]):
            output[at] = value
        output, splicer.left = output[count:], splicer.left[count:]
    clear(output)
    return OK
