"""The chosen units, with where their audio is and how it is to be changed."""

from shengyun.core.formats.voice.layout import POINTS
from shengyun.core.formats.voice.records import Voice, run_of, span_of
from shengyun.native.kernel import Record, Span, clear, f32, i32, kernel, room, u8, u16

KNOTS = POINTS + 2  # a curve has a value at each contour point and at both ends


class Piece(Record):
    unit: int
    run: int
    mark: int  # its first
    start: u16  # samples into its run
    grains: u16  # how many periods it is given
    haste: float  # from 0, at speed 1 or less, to 1: faint edges and smoothing give way
    base_period: float  # samples; if not 0, `shifts` are from this, and not from the recorded pitch
    shelved_at: int  # its first sample, while its run is decoded
    shifts: Span[f32] = room(KNOTS)  # semitones
    gains: Span[f32] = room(KNOTS)  # decibels


@kernel
def piece_marks(voice: Voice, piece: Piece) -> Span[u8]:
    return voice.marks[piece.mark :][: voice.units[piece.unit].mark_count]


@kernel
def follows(pieces: Span[Piece], index: int) -> bool:
    """Whether a piece lies straight after the one before it, in the same run."""
    if not 0 < index < len(pieces):
        return False
    before, piece = pieces[index - 1], pieces[index]
    return piece.unit == before.unit + 1 and piece.run == before.run


@kernel
def find_pieces(voice: Voice, chosen: Span[i32], pieces: Span[Piece]) -> None:
    """One for each unit, unchanged so far."""
    clear(pieces)
    for index, piece in enumerate(pieces):
        piece.unit, piece.run = chosen[index], run_of(voice.runs, chosen[index])
        run = voice.runs[piece.run]
        piece.mark = run.mark
        for earlier in voice.units[run.unit : piece.unit]:
            piece.mark += earlier.mark_count
        piece.start = run.lead + span_of(voice.marks[run.mark : piece.mark])


@kernel
def heard_marks(voice: Voice, piece: Piece) -> tuple[int, int]:
    """The first of its marks that are spoken, and how many are."""
    unit = voice.units[piece.unit]
    first = min(int(piece.haste * unit.onset_marks), unit.mark_count - 1)
    return first, max(unit.mark_count - first - int(piece.haste * unit.decay_marks), 1)
