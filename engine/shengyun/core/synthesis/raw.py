"""Joins units unprocessed, each trimmed inwards to rising zero crossings."""

from shengyun.core.api.status import OK
from shengyun.core.codec.decode_buffer import Shelf, shelve
from shengyun.core.formats.voice.records import span_of
from shengyun.core.selection.selected_units import Piece, follows, piece_marks
from shengyun.native.kernel import Record, Span, borrowed, clear, f32, i16, i32, kernel


class Splicer(Record):
    shelf: Shelf = borrowed()
    pieces: Span[Piece]
    next: int  # of the pieces
    left: Span[i16]  # of the one before


@kernel
def start_splicer(splicer: Splicer, shelf: Shelf, pieces: Span[Piece]) -> None:
    clear(splicer)
    splicer.shelf, splicer.pieces = shelf, pieces


@kernel
def _rising_crossing(source: Span[i16], start: int, stop: int, step: int) -> int:
    for at in range(start, stop, step):
        if source[at - 1] < 0 <= source[at]:
            return at
    return start


@kernel
def _take_piece(splicer: Splicer) -> int:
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
    """Takes a new splicer to its end, to tell when each piece starts and the last one ends."""
    times[0] = 0
    for index in range(len(splicer.pieces)):
        if (status := _take_piece(splicer)) != OK:
            return status
        times[index + 1] = times[index] + len(splicer.left)
    return OK


@kernel
def splice_chunk(splicer: Splicer, output: Span[f32]) -> int:
    """Fills `output`, with silence after the last piece. Gives a status."""
    while len(output) and (len(splicer.left) or splicer.next < len(splicer.pieces)):
        if not len(splicer.left) and (status := _take_piece(splicer)) != OK:
            return status
        count = min(len(output), len(splicer.left))
        for at, value in enumerate(splicer.left[:count]):
            output[at] = value
        output, splicer.left = output[count:], splicer.left[count:]
    clear(output)
    return OK
