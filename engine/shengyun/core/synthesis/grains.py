"""Places the units' pitch periods in time, at their new pitch and length. It needs no audio."""

from shengyun.core.formats.voice.layout import FIRST_HALF, UNVOICED_STEP
from shengyun.core.formats.voice.records import Voice, mark_step
from shengyun.core.maths import clamp, exp
from shengyun.core.phonology.phones import SONORANT, STOP, VOWEL
from shengyun.core.selection.selected_units import Piece, follows, heard_marks, piece_marks
from shengyun.core.synthesis.contours import DECIBEL, along, spoken_period
from shengyun.native.kernel import (
    Record,
    Span,
    borrowed,
    clear,
    i16,
    i32,
    kernel,
    room,
    u8,
    u16,
)

FRACTIONS = 16  # times are in these parts of a sample; whole ones would add jitter to the pitch
SHORTEST_STEP, LONGEST_STEP = 12, 500  # samples from one grain to the next
BURST_MARKS = 3  # so many marks at the end of a stop are never repeated or dropped
VOWEL_LEAN = 0.3  # fast speech takes more from a vowel's steady middle than from its transitions
LARGEST_GAIN = 40.0  # decibels
RING = 64  # how many of the latest grains are kept
NO_PIECE = -1
_TICKS = 1 << 20  # the track's clock has this many to a sample, so that rounding does not add up


class Grain(Record):
    """The recorded sound around one pitch mark, placed at a time in the output."""

    time: int  # samples from the start of the phrase
    source: int  # samples from the start of its unit to its mark
    piece: i16  # NO_UNIT for the silent grains before and after the phrase
    index: u16  # among its unit's grains
    mark: u8  # among its unit's marks
    fraction: u8  # how far after `time` it lies, in 1 / FRACTIONS of a sample
    period: u8  # samples, as recorded
    voiced: bool
    sonorant: bool  # voiced, and no part of a stop or fricative
    joins: bool  # the grain before came from another recording


class Track(Record):
    """A ring of a phrase's latest grains, and the state from which the next is placed."""

    voice: Voice = borrowed()
    pieces: Span[Piece]
    laid: int  # how many grains have been placed
    piece: int  # the unit of the next grain
    index: int  # the next grain's index in that unit
    mark: int  # the mark that has been reached in that unit
    source: int  # samples from the start of the unit to that mark
    time: int  # of the next grain, in whole samples
    ticks: int  # and the fraction of a sample
    grains: Span[Grain] = room(RING)


@kernel
def grain_at(track: Track, number: int) -> Grain:
    """Returns a grain by its number in the phrase. It must be one of the latest RING_SIZE."""
    return track.grains[number % RING]


@kernel
def _place(track: Track, grain: Grain, step: float) -> None:
    """Gives a grain the track's time, and advances that by `step` samples.

    An unvoiced grain is put on a whole sample.
    """
    if not grain.voiced:
        track.time, track.ticks = track.time + (track.ticks >= _TICKS // 2), 0
    fractions = (track.ticks + _TICKS // FRACTIONS // 2) // (_TICKS // FRACTIONS)
    grain.time, grain.fraction = track.time + fractions // FRACTIONS, fractions % FRACTIONS
    ticks = track.ticks + int(min(LONGEST_STEP, max(SHORTEST_STEP, step)) * _TICKS)
    track.time, track.ticks, track.laid = (
        track.time + ticks // _TICKS,
        ticks % _TICKS,
        track.laid + 1,
    )


@kernel
def _lay_silence(track: Track) -> None:
    """Appends a silent grain."""
    grain = grain_at(track, track.laid)
    clear(grain)
    grain.piece, grain.period = NO_PIECE, UNVOICED_STEP
    _place(track, grain, UNVOICED_STEP)


@kernel
def start_track(track: Track, voice: Voice, pieces: Span[Piece]) -> None:
    """Starts the track of a phrase with one silent grain, from which the speech fades in."""
    clear(track)
    track.voice, track.pieces = voice, pieces
    _lay_silence(track)


@kernel
def _source_mark(index: int, grains: int, marks: int, kept: int, lean: float) -> int:
    """Returns which of a unit's marks the grain at `index` uses. The last `kept` map one to one.

    A `warp` above 0 hurries through the first marks, and one below 0 through the last.
    """
    kept = min(kept, grains - 1, marks - 1)
    if index >= grains - kept:
        return marks - (grains - index)
    place = (index + 0.5) / (grains - kept)
    place += lean * place * (1 - place)
    return min(int(place * (marks - kept)), marks - kept - 1)


@kernel
def lay_grain(track: Track) -> None:
    """Appends the next grain to the track. After the last unit, grains are silent."""
    if track.piece == len(track.pieces):
        _lay_silence(track)
        return
    voice, piece, grain = track.voice, track.pieces[track.piece], grain_at(track, track.laid)
    unit, marks, index = voice.units[piece.unit], piece_marks(voice, piece), track.index
    sort = voice.traits[unit.phone].sort
    kept = BURST_MARKS if sort == STOP and unit.part != FIRST_HALF else 0
    first, count = heard_marks(voice, piece)
    lean = VOWEL_LEAN * piece.haste * (sort == VOWEL) * (-1 if unit.part == FIRST_HALF else 1)
    mark = first + _source_mark(index, piece.grains, count, kept, lean)
    repeats = index > 0 and mark == track.mark
    while track.mark < mark:
        track.source, track.mark = track.source + mark_step(marks[track.mark]), track.mark + 1
    grain.piece, grain.index, grain.mark, grain.source = track.piece, index, mark, track.source
    grain.period, grain.voiced = mark_step(marks[mark]), marks[mark] > 0
    grain.sonorant = grain.voiced and sort >= SONORANT
    grain.joins = index == 0 and track.piece > 0 and not follows(track.pieces, track.piece)
    if repeats and not grain.voiced:  # noise repeated exactly would buzz
        grain.source -= (index * index * 37 + piece.start) % UNVOICED_STEP
    step = spoken_period(unit, piece, mark, grain.period) if grain.voiced else float(UNVOICED_STEP)
    _place(track, grain, step)
    track.index += 1
    if track.index == piece.grains:
        track.piece, track.index, track.mark, track.source = track.piece + 1, 0, 0, 0


@kernel
def grain_gain(track: Track, grain: Grain) -> float:
    """Returns the factor on a grain's amplitude, from its unit's gain curve."""
    piece = track.pieces[grain.piece]
    place = grain.mark / track.voice.units[piece.unit].mark_count
    return exp(DECIBEL * clamp(along(piece.gains, place), LARGEST_GAIN))


@kernel
def grain_haste(track: Track, grain: Grain) -> float:
    """Returns the `time_compression` of a grain's unit, or 0 for a silent grain."""
    return 0.0 if grain.piece == NO_PIECE else track.pieces[grain.piece].haste


@kernel
def time_grains(track: Track, times: Span[i32]) -> None:
    """Runs a new track to its end, and fills `times` with each unit's start and the last's end.

    The times are in samples at the voice's rate.
    """
    for index in range(len(track.pieces) + 1):
        times[index] = track.time + (track.ticks >= _TICKS // 2)
        while track.piece == index < len(track.pieces):
            lay_grain(track)
