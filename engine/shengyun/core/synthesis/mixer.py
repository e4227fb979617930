"""Makes the next chunk of a phrase from its grains: overlap-add, comb, equalizer, high-pass."""

from shengyun.core.api.status import OK
from shengyun.core.codec.decode_buffer import DecodeBuffer
from shengyun.core.formats.voice.records import Voice
from shengyun.core.selection.selected_units import SelectedUnit
from shengyun.core.synthesis.comb import LAG_SLACK, MAX_COMB_PERIOD, smooth_period
from shengyun.core.synthesis.equalizer import CHUNK, PRE_DELAY, Reverb, equalize
from shengyun.core.synthesis.grains import (
    MAX_HOP,
    RING_SIZE,
    grain_at,
    grain_compression,
    start_track,
)
from shengyun.core.synthesis.highpass import Highpass, apply_highpass
from shengyun.core.synthesis.overlap_add import (
    GRAINS_AHEAD,
    OverlapAdd,
    add_grain,
    final_time,
    forward_reach,
    next_time,
    overlap_latency,
)
from shengyun.core.synthesis.overlap_buffer import samples_from, slide, slide_to_cover
from shengyun.core.synthesis.sinusoidal import Sinusoids
from shengyun.native.kernel import Record, Span, clear, f32, kernel, room, size_of, u8, view
from shengyun.native.lanes import LANES

# The comb reads so many samples before a chunk's start, and after its end.
COMB_HISTORY, COMB_LOOKAHEAD = MAX_COMB_PERIOD + LAG_SLACK, 3 * MAX_COMB_PERIOD + LAG_SLACK + LANES
MAX_PENDING_GRAINS = (
    RING_SIZE - GRAINS_AHEAD - 3
)  # grains; with more, the ring would lose the comb's own
assert COMB_HISTORY >= PRE_DELAY and 2 * MAX_COMB_PERIOD >= MAX_HOP


class Mixer(Record):
    """The state of overlap-add and of the filters after it, for one phrase."""

    overlap: OverlapAdd
    time: int  # the start of the next chunk, in samples from the start of the phrase
    combed: int  # the number of the last grain that the comb has dealt with
    # The comb's corrections, from the sample before the chunk on. The first two already have the
    # unfiltered samples added to them.
    changes: Span[f32] = room(1 + CHUNK + 2 * MAX_COMB_PERIOD + LANES)
    reverb: Reverb
    highpass: Highpass


@kernel
def mixer_size(voice: Voice, is_sinusoidal: bool) -> int:
    """Returns the bytes of memory that `start_mixer` needs, a multiple of 8."""
    leading = overlap_latency(voice, is_sinusoidal) + MAX_HOP + forward_reach(voice)
    samples = COMB_HISTORY + CHUNK + COMB_LOOKAHEAD + leading + 1 & ~1
    return size_of(f32) * samples + size_of(Sinusoids) * is_sinusoidal


@kernel
def start_mixer(
    mixer: Mixer,
    decode_buffer: DecodeBuffer,
    units: Span[SelectedUnit],
    is_sinusoidal: bool,
    memory: Span[u8],
) -> None:
    """Sets up a mixer at the start of a phrase. `memory` has at least `mixer_size` bytes."""
    clear(mixer)
    clear(memory)
    overlap, own = mixer.overlap, size_of(Sinusoids) * is_sinusoidal
    overlap.decode_buffer, overlap.sinusoids = decode_buffer, view(memory[:own], Sinusoids)
    overlap.overlap_buffer.samples, overlap.overlap_buffer.start = (
        view(memory[own:], f32),
        -COMB_HISTORY,
    )
    start_track(overlap.track, decode_buffer.voice, units)
    next_time(overlap)


@kernel
def _add_grains_until(mixer: Mixer, end: int) -> int:
    """Adds grains until no later one can change the samples before `end`. Returns a status."""
    overlap, start = mixer.overlap, mixer.time - COMB_HISTORY
    slide_to_cover(overlap.overlap_buffer, start, end)
    while overlap.added <= mixer.combed or (
        final_time(overlap) < end and overlap.added - mixer.combed < MAX_PENDING_GRAINS
    ):
        slide_to_cover(
            overlap.overlap_buffer, start, next_time(overlap) + forward_reach(overlap.track.voice)
        )
        if (status := add_grain(overlap)) != OK:
            return status
    return OK


@kernel
def _comb_grain(mixer: Mixer) -> int:
    """Finds the comb's correction around the next grain, if it is sonorant. Returns a status."""
    track, number = mixer.overlap.track, mixer.combed + 1
    start, grain = grain_at(track, number - 1).time, grain_at(track, number)
    before, after = grain.time - start, grain_at(track, number + 1).time - grain.time
    # In fast speech the periods beside it are far away in the recording, and would smear it.
    weight = min(track.voice.tuning.comb, 1.0) * (1 - grain_compression(track, grain))
    is_combed = grain.sonorant and max(before, after) <= MAX_COMB_PERIOD and weight > 0
    status = _add_grains_until(
        mixer, grain.time + 2 * after + LAG_SLACK + LANES if is_combed else 0
    )
    if is_combed:
        samples = samples_from(mixer.overlap.overlap_buffer, start - before - LAG_SLACK)
        smooth_period(samples, before, after, weight, mixer.changes[1 + start - mixer.time :])
    mixer.combed = number
    return status


@kernel
def mix_chunk(mixer: Mixer, output: Span[f32]) -> int:
    """Writes the phrase's next CHUNK samples to `output`, and returns a status."""
    track, overlap_buffer, end = (
        mixer.overlap.track,
        mixer.overlap.overlap_buffer,
        mixer.time + CHUNK,
    )
    while grain_at(track, mixer.combed).time <= end:
        if (status := _comb_grain(mixer)) != OK:
            return status
    if (status := _add_grains_until(mixer, end + 1)) != OK:
        return status
    dry, changes = samples_from(overlap_buffer, mixer.time + 1), mixer.changes
    for at in range(CHUNK):
        changes[2 + at] += dry[at]
    early = samples_from(overlap_buffer, mixer.time - PRE_DELAY)
    equalize(track.voice.tuning, changes, early, mixer.reverb, output)
    apply_highpass(track.voice, mixer.highpass, output[:CHUNK])
    changed = 2 + grain_at(track, mixer.combed + 1).time - mixer.time
    slide(changes[: min(changed, len(changes))], CHUNK)
    mixer.time = end
    return OK
