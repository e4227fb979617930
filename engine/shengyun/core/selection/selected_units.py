"""The chosen units, with where their audio is and how it is to be changed."""

from shengyun.core.formats.voice.layout import POINTS
from shengyun.core.formats.voice.records import Voice, run_of, span_of
from shengyun.native.kernel import Record, Span, clear, f32, i32, kernel, room, u8, u16

KNOTS = POINTS + 2  # a curve has a value at each contour point and at both ends


class Piece(Record):
    """A unit that the search chose, with where its audio is and how it is to be modified."""

    unit: int  # its index in the voice's `units`
    run: int
    mark: int  # the index of its first pitch mark
    start: u16  # samples into its run
    grains: u16  # how many periods it is given
    haste: float  # 0 at speed 1 or less, up to 1; it cuts faint edges and smoothing
    base_period: float  # samples; if not 0, `shifts` are from this, and not from the recorded pitch
    shelved_at: int  # the index of its first sample in the decode buffer, while it is there
    shifts: Span[f32] = room(KNOTS)  # semitones
    gains: Span[f32] = room(KNOTS)  # decibels


@kernel
def piece_marks(voice: Voice, piece: Piece) -> Span[u8]:
    """Returns a unit's pitch marks. Each is the samples to the next, or 0 if it is unvoiced."""
    return voice.marks[piece.mark :][: voice.units[piece.unit].mark_count]


@kernel
def follows(pieces: Span[Piece], index: int) -> bool:
    """Returns whether a unit lies straight after the one before it, in the same run."""
    if not 0 < index < len(pieces):
        return False
    before, piece = pieces[index - 1], pieces[index]
    return piece.unit == before.unit + 1 and piece.run == before.run


@kernel
def find_pieces(voice: Voice, chosen: Span[i32], pieces: Span[Piece]) -> None:
    """Fills a record for each chosen unit number, with its place in its run and no modification."""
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
    """Returns the first of a unit's marks that is spoken, and how many are.

    Fast speech drops some or all of the faint onset and decay beside a pause.
    """
    unit = voice.units[piece.unit]
    first = min(int(piece.haste * unit.onset_marks), unit.mark_count - 1)
    return first, max(unit.mark_count - first - int(piece.haste * unit.decay_marks), 1)
