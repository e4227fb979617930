"""Adds a phrase's grains to the overlap buffer one by one, as waveforms or as sinusoids."""

from shengyun.core.api.status import OK
from shengyun.core.codec.decode_buffer import Shelf, shelve
from shengyun.core.formats.voice.layout import MAX_PERIOD
from shengyun.core.formats.voice.records import Voice
from shengyun.core.synthesis.grains import (
    LONGEST_STEP,
    NO_PIECE,
    Track,
    grain_at,
    grain_gain,
    lay_grain,
)
from shengyun.core.synthesis.overlap_buffer import Canvas
from shengyun.core.synthesis.psola import CENTRE, WINDOW, add_window, fade_lengths, load_window
from shengyun.core.synthesis.sinusoidal import DELAY, Sinusoids, add_sinusoids, measure_envelope
from shengyun.core.synthesis.voiced_joins import BLENDED_GRAINS, best_lag, blend, blend_reach
from shengyun.native.kernel import Record, Span, borrowed, clear, f32, kernel, room
from shengyun.native.lanes import LANES

SETTLING_GRAINS = 6  # the shift that put a join in phase dies away over this many grains
AHEAD = BLENDED_GRAINS + 1  # grains that are placed beyond the last one added, for blending


class Overlap(Record):
    """The state of overlap-add for one phrase."""

    shelf: Shelf = borrowed()
    sinusoids: Span[Sinusoids]  # one for sinusoidal joins, and none for PSOLA
    canvas: Canvas
    track: Track
    added: int  # the number of the last grain that was added
    lag: int  # samples by which that grain's unit was shifted, to join in phase
    gain: float  # that grain's gain
    window: Span[f32] = room(WINDOW)  # that grain's recorded samples
    spare: Span[f32] = room(WINDOW)  # scratch space for aligning and blending a join


@kernel
def forward_reach(voice: Voice) -> int:
    """Returns how many samples after its own time a grain may write to."""
    return max(blend_reach(voice) + MAX_PERIOD, LONGEST_STEP) + LANES


@kernel
def most_unsettled(voice: Voice, is_sinusoidal: bool) -> int:
    """Returns the most samples by which `final_time` can trail the last grain that was added."""
    return DELAY * LONGEST_STEP if is_sinusoidal else blend_reach(voice) + MAX_PERIOD


@kernel
def settled_time(overlap: Overlap) -> int:
    """Returns the time, in samples, before which no later grain changes the overlap buffer."""
    track = overlap.track
    if len(overlap.sinusoids):
        return grain_at(track, overlap.added - DELAY).time
    return grain_at(track, overlap.added).time - most_unsettled(track.voice, False)


@kernel
def _shifted_mark(overlap: Overlap) -> int:
    """Returns the index in the decode buffer of the current grain's centre.

    At a voiced join it is shifted into phase with the grain before, and the shift then dies away.
    """
    track = overlap.track
    before, grain = grain_at(track, overlap.added - 1), grain_at(track, overlap.added)
    piece = track.pieces[grain.piece]
    mark, settling = piece.shelved_at + grain.source, min(SETTLING_GRAINS, piece.grains - 1)
    if grain.index == 0:
        overlap.lag = 0
    if grain.joins and grain.voiced and before.voiced:
        period, ending = min(before.period, grain.period), CENTRE + before.period
        clear(overlap.window[ending:][:LANES])
        ours = overlap.window[ending - period :]
        overlap.lag = best_lag(ours, overlap.shelf.samples, mark, period, overlap.spare)
    if grain.index >= settling:
        return mark
    return mark + int(overlap.lag * (settling - grain.index) / settling)


@kernel
def _add_sound(overlap: Overlap) -> None:
    """Windows and adds the current grain or, for sinusoidal synthesis, measures it if voiced."""
    track, number, source = overlap.track, overlap.added, overlap.shelf.samples
    before, grain = grain_at(track, number - 1), grain_at(track, number)
    mark, gain, period = _shifted_mark(overlap), grain_gain(track, grain), grain.period
    if grain.joins and grain.sonorant and before.sonorant and not len(overlap.sinusoids):
        load_window(source, mark, period, period, overlap.spare)
        blend(track, number, (overlap.gain, gain), overlap.window, overlap.spare, overlap.canvas)
    earlier, overlap.gain = period if grain.joins else before.period, gain
    load_window(source, mark, max(earlier, period), period, overlap.window)
    if grain.voiced and len(overlap.sinusoids):
        measure_envelope(overlap.sinusoids[0], number, overlap.window, period)
    else:
        lengths = fade_lengths(track, number, earlier, period)
        add_window(overlap.window, lengths, gain, grain, overlap.canvas)


@kernel
def next_time(overlap: Overlap) -> int:
    """Returns the time in samples of the next grain to add, and places those that it looks at."""
    while overlap.track.laid <= overlap.added + AHEAD:
        lay_grain(overlap.track)
    return grain_at(overlap.track, overlap.added + 1).time


@kernel
def add_grain(overlap: Overlap) -> int:
    """Adds the next grain, decoding its unit if need be, and returns a status.

    The overlap buffer must cover `forward_reach` samples after `next_time`.
    """
    overlap.added += 1
    track, grain = overlap.track, grain_at(overlap.track, overlap.added)
    if grain.piece != NO_PIECE:
        if grain.index == 0 and (status := shelve(overlap.shelf, track.pieces, grain.piece)) != OK:
            return status
        _add_sound(overlap)
    if len(overlap.sinusoids):
        add_sinusoids(overlap.sinusoids[0], track, overlap.added, overlap.canvas)
    return OK
