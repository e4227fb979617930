"""Adds a phrase's grains to the canvas one by one, as waveforms or as sinusoids."""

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

SETTLING_GRAINS = 6  # over which the shift that put a join in phase dies away
AHEAD = BLENDED_GRAINS + 1  # grains that are laid before one is added


class Overlap(Record):
    shelf: Shelf = borrowed()
    sinusoids: Span[Sinusoids]  # one for sinusoidal joins, and none for PSOLA
    canvas: Canvas
    track: Track
    added: int  # the number of the last grain
    lag: int  # samples by which its piece was shifted
    gain: float  # that it had
    window: Span[f32] = room(WINDOW)  # its source
    spare: Span[f32] = room(WINDOW)


@kernel
def forward_reach(voice: Voice) -> int:
    """How many samples after its own time a grain may touch."""
    return max(blend_reach(voice) + MAX_PERIOD, LONGEST_STEP) + LANES


@kernel
def most_unsettled(voice: Voice, is_sinusoidal: bool) -> int:
    """The most samples by which `settled_time` is behind the last grain."""
    return DELAY * LONGEST_STEP if is_sinusoidal else blend_reach(voice) + MAX_PERIOD


@kernel
def settled_time(overlap: Overlap) -> int:
    """No later grain changes the canvas before this."""
    track = overlap.track
    if len(overlap.sinusoids):
        return grain_at(track, overlap.added - DELAY).time
    return grain_at(track, overlap.added).time - most_unsettled(track.voice, False)


@kernel
def _shifted_mark(overlap: Overlap) -> int:
    """Where on the shelf the grain is taken from."""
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
    """Of the grain that `add_grain` will add, which is laid with those that it looks at."""
    while overlap.track.laid <= overlap.added + AHEAD:
        lay_grain(overlap.track)
    return grain_at(overlap.track, overlap.added + 1).time


@kernel
def add_grain(overlap: Overlap) -> int:
    """Gives a status. The canvas covers `forward_reach` after `next_time`."""
    overlap.added += 1
    track, grain = overlap.track, grain_at(overlap.track, overlap.added)
    if grain.piece != NO_PIECE:
        if grain.index == 0 and (status := shelve(overlap.shelf, track.pieces, grain.piece)) != OK:
            return status
        _add_sound(overlap)
    if len(overlap.sinusoids):
        add_sinusoids(overlap.sinusoids[0], track, overlap.added, overlap.canvas)
    return OK
