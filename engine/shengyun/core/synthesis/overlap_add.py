"""Adds a phrase's grains to the overlap buffer one by one, as waveforms or as sinusoids."""

from shengyun.core.api.status import OK
from shengyun.core.codec.decode_buffer import DecodeBuffer, ensure_decoded
from shengyun.core.formats.voice.layout import MAX_PERIOD
from shengyun.core.formats.voice.records import Voice
from shengyun.core.synthesis.grains import (
    MAX_HOP,
    NO_UNIT,
    GrainTrack,
    append_grain,
    grain_at,
    grain_gain,
)
from shengyun.core.synthesis.overlap_buffer import OverlapBuffer
from shengyun.core.synthesis.psola import CENTRE, WINDOW, add_window, fade_lengths, load_window
from shengyun.core.synthesis.sinusoidal import (
    FRAME_DELAY,
    Sinusoids,
    add_sinusoids,
    measure_envelope,
)
from shengyun.core.synthesis.voiced_joins import BLENDED_GRAINS, best_lag, blend, blend_reach
from shengyun.native.kernel import Record, Span, borrowed, clear, f32, kernel, room
from shengyun.native.lanes import LANES

LAG_DECAY_GRAINS = 6  # the shift that put a join in phase dies away over this many grains
GRAINS_AHEAD = BLENDED_GRAINS + 1  # grains that are placed beyond the last one added, for blending


class OverlapAdd(Record):
    """The state of overlap-add for one phrase."""

    decode_buffer: DecodeBuffer = borrowed()
    sinusoids: Span[Sinusoids]  # one for sinusoidal joins, and none for PSOLA
    overlap_buffer: OverlapBuffer
    track: GrainTrack
    added: int  # the number of the last grain that was added
    lag: int  # samples by which that grain's unit was shifted, to join in phase
    gain: float  # that grain's gain
    window: Span[f32] = room(WINDOW)  # that grain's recorded samples
    spare: Span[f32] = room(WINDOW)  # scratch space for aligning and blending a join


@kernel
def forward_reach(voice: Voice) -> int:
    """Returns how many samples after its own time a grain may write to."""
    return max(blend_reach(voice) + MAX_PERIOD, MAX_HOP) + LANES


@kernel
def overlap_latency(voice: Voice, is_sinusoidal: bool) -> int:
    """Returns the most samples by which `final_time` can trail the last grain that was added."""
    return FRAME_DELAY * MAX_HOP if is_sinusoidal else blend_reach(voice) + MAX_PERIOD


@kernel
def final_time(overlap: OverlapAdd) -> int:
    """Returns the time, in samples, before which no later grain changes the overlap buffer."""
    track = overlap.track
    if len(overlap.sinusoids):
        return grain_at(track, overlap.added - FRAME_DELAY).time
    return grain_at(track, overlap.added).time - overlap_latency(track.voice, False)


@kernel
def _shifted_mark(overlap: OverlapAdd) -> int:
    """Returns the index in the decode buffer of the current grain's centre.

    At a voiced join it is shifted into phase with the grain before, and the shift then dies away.
    """
    track = overlap.track
    before, grain = grain_at(track, overlap.added - 1), grain_at(track, overlap.added)
    selected = track.units[grain.unit_index]
    mark, settling = selected.buffer_at + grain.source, min(LAG_DECAY_GRAINS, selected.grains - 1)
    if grain.index == 0:
        overlap.lag = 0
    if grain.joins and grain.voiced and before.voiced:
        period, ending = min(before.period, grain.period), CENTRE + before.period
        clear(overlap.window[ending:][:LANES])
        ours = overlap.window[ending - period :]
        overlap.lag = best_lag(ours, overlap.decode_buffer.samples, mark, period, overlap.spare)
    if grain.index >= settling:
        return mark
    return mark + int(overlap.lag * (settling - grain.index) / settling)


@kernel
def _add_sound(overlap: OverlapAdd) -> None:
    """Windows and adds the current grain or, for sinusoidal synthesis, measures it if voiced."""
    track, number, source = overlap.track, overlap.added, overlap.decode_buffer.samples
    before, grain = grain_at(track, number - 1), grain_at(track, number)
    mark, gain, period = _shifted_mark(overlap), grain_gain(track, grain), grain.period
    if grain.joins and grain.sonorant and before.sonorant and not len(overlap.sinusoids):
        load_window(source, mark, period, period, overlap.spare)
        blend(
            track,
            number,
            (overlap.gain, gain),
            overlap.window,
            overlap.spare,
            overlap.overlap_buffer,
        )
    earlier, overlap.gain = period if grain.joins else before.period, gain
    load_window(source, mark, max(earlier, period), period, overlap.window)
    if grain.voiced and len(overlap.sinusoids):
        measure_envelope(overlap.sinusoids[0], number, overlap.window, period)
    else:
        lengths = fade_lengths(track, number, earlier, period)
        add_window(overlap.window, lengths, gain, grain, overlap.overlap_buffer)


@kernel
def next_time(overlap: OverlapAdd) -> int:
    """Returns the time in samples of the next grain to add, and places those that it looks at."""
    while overlap.track.placed <= overlap.added + GRAINS_AHEAD:
        append_grain(overlap.track)
    return grain_at(overlap.track, overlap.added + 1).time


@kernel
def add_grain(overlap: OverlapAdd) -> int:
    """Adds the next grain, decoding its unit if need be, and returns a status.

    The overlap buffer must cover `forward_reach` samples after `next_time`.
    """
    overlap.added += 1
    track, grain = overlap.track, grain_at(overlap.track, overlap.added)
    if grain.unit_index != NO_UNIT:
        if (
            grain.index == 0
            and (status := ensure_decoded(overlap.decode_buffer, track.units, grain.unit_index))
            != OK
        ):
            return status
        _add_sound(overlap)
    if len(overlap.sinusoids):
        add_sinusoids(overlap.sinusoids[0], track, overlap.added, overlap.overlap_buffer)
    return OK
