"""Places the units' pitch periods in time, at their new pitch and length. It needs no audio."""

from shengyun.core.formats.voice.layout import FIRST_HALF, UNVOICED_STEP
from shengyun.core.formats.voice.records import Voice, mark_step
from shengyun.core.maths import clamp, exp
from shengyun.core.phonology.phones import SONORANT, STOP, VOWEL
from shengyun.core.selection.selected_units import (
    SelectedUnit,
    is_contiguous,
    spoken_marks,
    unit_marks,
)
from shengyun.core.synthesis.contours import DECIBEL, curve_at, shifted_period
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
MIN_HOP, MAX_HOP = 12, 500  # samples from one grain to the next
BURST_MARKS = 3  # so many marks at the end of a stop are never repeated or dropped
VOWEL_WARP = 0.3  # fast speech takes more from a vowel's steady middle than from its transitions
MAX_GRAIN_DECIBELS = 40.0  # decibels
RING_SIZE = 64  # how many of the latest grains are kept
NO_UNIT = -1
_TICKS = 1 << 20  # the track's clock has this many to a sample, so that rounding does not add up


class Grain(Record):
    """The recorded sound around one pitch mark, placed at a time in the output."""

    time: int  # samples from the start of the phrase
    source: int  # samples from the start of its unit to its mark
    unit_index: i16  # NO_UNIT for the silent grains before and after the phrase
    index: u16  # among its unit's grains
    mark: u8  # among its unit's marks
    fraction: u8  # how far after `time` it lies, in 1 / FRACTIONS of a sample
    period: u8  # samples, as recorded
    voiced: bool
    sonorant: bool  # voiced, and no part of a stop or fricative
    joins: bool  # the grain before came from another recording


class GrainTrack(Record):
    """A ring of a phrase's latest grains, and the state from which the next is placed."""

    voice: Voice = borrowed()
    units: Span[SelectedUnit]
    placed: int  # how many grains have been placed
    unit_index: int  # the unit of the next grain
    index: int  # the next grain's index in that unit
    mark: int  # the mark that has been reached in that unit
    source: int  # samples from the start of the unit to that mark
    time: int  # of the next grain, in whole samples
    ticks: int  # and the fraction of a sample
    grains: Span[Grain] = room(RING_SIZE)


@kernel
def grain_at(track: GrainTrack, number: int) -> Grain:
    """Returns a grain by its number in the phrase. It must be one of the latest RING_SIZE."""
    return track.grains[number % RING_SIZE]


@kernel
def _place(track: GrainTrack, grain: Grain, step: float) -> None:
    """Gives a grain the track's time, and advances that by `step` samples.

    An unvoiced grain is put on a whole sample.
    """
    if not grain.voiced:
        track.time, track.ticks = track.time + (track.ticks >= _TICKS // 2), 0
    fractions = (track.ticks + _TICKS // FRACTIONS // 2) // (_TICKS // FRACTIONS)
    grain.time, grain.fraction = track.time + fractions // FRACTIONS, fractions % FRACTIONS
    ticks = track.ticks + int(min(MAX_HOP, max(MIN_HOP, step)) * _TICKS)
    track.time, track.ticks, track.placed = (
        track.time + ticks // _TICKS,
        ticks % _TICKS,
        track.placed + 1,
    )


@kernel
def _append_silence(track: GrainTrack) -> None:
    """Appends a silent grain."""
    grain = grain_at(track, track.placed)
    clear(grain)
    grain.unit_index, grain.period = NO_UNIT, UNVOICED_STEP
    _place(track, grain, UNVOICED_STEP)


@kernel
def start_track(track: GrainTrack, voice: Voice, units: Span[SelectedUnit]) -> None:
    """Starts the track of a phrase with one silent grain, from which the speech fades in."""
    clear(track)
    track.voice, track.units = voice, units
    _append_silence(track)


@kernel
def _source_mark(index: int, grains: int, marks: int, kept: int, warp: float) -> int:
    """Returns which of a unit's marks the grain at `index` uses. The last `kept` map one to one.

    A `warp` above 0 hurries through the first marks, and one below 0 through the last.
    """
    kept = min(kept, grains - 1, marks - 1)
    if index >= grains - kept:
        return marks - (grains - index)
    place = (index + 0.5) / (grains - kept)
    place += warp * place * (1 - place)
    return min(int(place * (marks - kept)), marks - kept - 1)


@kernel
def append_grain(track: GrainTrack) -> None:
    """Appends the next grain to the track. After the last unit, grains are silent."""
    if track.unit_index == len(track.units):
        _append_silence(track)
        return
    voice, selected, grain = (
        track.voice,
        track.units[track.unit_index],
        grain_at(track, track.placed),
    )
    unit, marks, index = voice.units[selected.unit], unit_marks(voice, selected), track.index
    sort = voice.traits[unit.phone].sort
    kept = BURST_MARKS if sort == STOP and unit.part != FIRST_HALF else 0
    first, count = spoken_marks(voice, selected)
    warp = (
        VOWEL_WARP
        * selected.time_compression
        * (sort == VOWEL)
        * (-1 if unit.part == FIRST_HALF else 1)
    )
    mark = first + _source_mark(index, selected.grains, count, kept, warp)
    repeats = index > 0 and mark == track.mark
    while track.mark < mark:
        track.source, track.mark = track.source + mark_step(marks[track.mark]), track.mark + 1
    grain.unit_index, grain.index, grain.mark, grain.source = (
        track.unit_index,
        index,
        mark,
        track.source,
    )
    grain.period, grain.voiced = mark_step(marks[mark]), marks[mark] > 0
    grain.sonorant = grain.voiced and sort >= SONORANT
    grain.joins = (
        index == 0 and track.unit_index > 0 and not is_contiguous(track.units, track.unit_index)
    )
    if repeats and not grain.voiced:  # noise repeated exactly would buzz
        grain.source -= (index * index * 37 + selected.start) % UNVOICED_STEP
    step = (
        shifted_period(unit, selected, mark, grain.period) if grain.voiced else float(UNVOICED_STEP)
    )
    _place(track, grain, step)
    track.index += 1
    if track.index == selected.grains:
        track.unit_index, track.index, track.mark, track.source = track.unit_index + 1, 0, 0, 0


@kernel
def grain_gain(track: GrainTrack, grain: Grain) -> float:
    """Returns the factor on a grain's amplitude, from its unit's gain curve."""
    selected = track.units[grain.unit_index]
    place = grain.mark / track.voice.units[selected.unit].mark_count
    return exp(DECIBEL * clamp(curve_at(selected.gains, place), MAX_GRAIN_DECIBELS))


@kernel
def grain_compression(track: GrainTrack, grain: Grain) -> float:
    """Returns the `time_compression` of a grain's unit, or 0 for a silent grain."""
    return 0.0 if grain.unit_index == NO_UNIT else track.units[grain.unit_index].time_compression


@kernel
def time_grains(track: GrainTrack, times: Span[i32]) -> None:
    """Runs a new track to its end, and fills `times` with each unit's start and the last's end.

    The times are in samples at the voice's rate.
    """
    for index in range(len(track.units) + 1):
        times[index] = track.time + (track.ticks >= _TICKS // 2)
        while track.unit_index == index < len(track.units):
            append_grain(track)
