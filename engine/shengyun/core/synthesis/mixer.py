"""Makes the next chunk of a phrase from its grains: overlap-add, comb, equalizer, high-pass."""

from shengyun.core.api.status import OK
from shengyun.core.codec.decode_buffer import Shelf
from shengyun.core.formats.voice.records import Voice
from shengyun.core.selection.selected_units import Piece
from shengyun.core.synthesis.comb import LONGEST_PERIOD, SLACK, smooth_period
from shengyun.core.synthesis.equalizer import CHUNK, FIRST_ECHO, Room, colour
from shengyun.core.synthesis.grains import LONGEST_STEP, RING, grain_at, grain_haste, start_track
from shengyun.core.synthesis.highpass import Rumble, remove_rumble
from shengyun.core.synthesis.overlap_add import (
    AHEAD,
    Overlap,
    add_grain,
    forward_reach,
    most_unsettled,
    next_time,
    settled_time,
)
from shengyun.core.synthesis.overlap_buffer import cover, from_time, slide
from shengyun.core.synthesis.sinusoidal import Sinusoids
from shengyun.native.kernel import Record, Span, clear, f32, kernel, room, size_of, u8, view
from shengyun.native.lanes import LANES

# The comb reads so many samples before a chunk's start, and after its end.
HISTORY, FUTURE = LONGEST_PERIOD + SLACK, 3 * LONGEST_PERIOD + SLACK + LANES
MOST_UNCOMBED = RING - AHEAD - 3  # grains; with more, the ring would lose the comb's own
assert HISTORY >= FIRST_ECHO and 2 * LONGEST_PERIOD >= LONGEST_STEP


class Mixer(Record):
    """The state of overlap-add and of the filters after it, for one phrase."""

    overlap: Overlap
    time: int  # the start of the next chunk, in samples from the start of the phrase
    combed: int  # the number of the last grain that the comb has dealt with
    # The comb's corrections, from the sample before the chunk on. The first two already have the
    # unfiltered samples added to them.
    changes: Span[f32] = room(1 + CHUNK + 2 * LONGEST_PERIOD + LANES)
    echoes: Room
    rumble: Rumble


@kernel
def mixer_size(voice: Voice, is_sinusoidal: bool) -> int:
    """Returns the bytes of memory that `start_mixer` needs, a multiple of 8."""
    leading = most_unsettled(voice, is_sinusoidal) + LONGEST_STEP + forward_reach(voice)
    samples = HISTORY + CHUNK + FUTURE + leading + 1 & ~1
    return size_of(f32) * samples + size_of(Sinusoids) * is_sinusoidal


@kernel
def start_mixer(
    mixer: Mixer, shelf: Shelf, pieces: Span[Piece], is_sinusoidal: bool, memory: Span[u8]
) -> None:
    """Sets up a mixer at the start of a phrase. `memory` has at least `mixer_size` bytes."""
    clear(mixer)
    clear(memory)
    overlap, own = mixer.overlap, size_of(Sinusoids) * is_sinusoidal
    overlap.shelf, overlap.sinusoids = shelf, view(memory[:own], Sinusoids)
    overlap.canvas.samples, overlap.canvas.start = view(memory[own:], f32), -HISTORY
    start_track(overlap.track, shelf.voice, pieces)
    next_time(overlap)


@kernel
def _settle(mixer: Mixer, end: int) -> int:
    """Adds grains until no later one can change the samples before `end`. Returns a status."""
    overlap, start = mixer.overlap, mixer.time - HISTORY
    cover(overlap.canvas, start, end)
    while overlap.added <= mixer.combed or (
        settled_time(overlap) < end and overlap.added - mixer.combed < MOST_UNCOMBED
    ):
        cover(overlap.canvas, start, next_time(overlap) + forward_reach(overlap.track.voice))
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
    weight = min(track.voice.tuning.comb, 1.0) * (1 - grain_haste(track, grain))
    is_combed = grain.sonorant and max(before, after) <= LONGEST_PERIOD and weight > 0
    status = _settle(mixer, grain.time + 2 * after + SLACK + LANES if is_combed else 0)
    if is_combed:
        samples = from_time(mixer.overlap.canvas, start - before - SLACK)
        smooth_period(samples, before, after, weight, mixer.changes[1 + start - mixer.time :])
    mixer.combed = number
    return status


@kernel
def mix_chunk(mixer: Mixer, output: Span[f32]) -> int:
    """Writes the phrase's next CHUNK samples to `output`, and returns a status."""
    track, canvas, end = mixer.overlap.track, mixer.overlap.canvas, mixer.time + CHUNK
    while grain_at(track, mixer.combed).time <= end:
        if (status := _comb_grain(mixer)) != OK:
            return status
    if (status := _settle(mixer, end + 1)) != OK:
        return status
    dry, changes = from_time(canvas, mixer.time + 1), mixer.changes
    for at in range(CHUNK):
        changes[2 + at] += dry[at]
    early = from_time(canvas, mixer.time - FIRST_ECHO)
    colour(track.voice.tuning, changes, early, mixer.echoes, output)
    remove_rumble(track.voice, mixer.rumble, output[:CHUNK])
    changed = 2 + grain_at(track, mixer.combed + 1).time - mixer.time
    slide(changes[: min(changed, len(changes))], CHUNK)
    mixer.time = end
    return OK
