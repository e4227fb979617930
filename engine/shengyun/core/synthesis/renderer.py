"""Turns a phrase's selected units into samples, by raw, PSOLA or sinusoidal joins."""

from shengyun.core.api.settings import RAW, SINUSOIDAL
from shengyun.core.api.status import OK
from shengyun.core.codec.decode_buffer import Shelf
from shengyun.core.selection.selected_units import Piece
from shengyun.core.synthesis.grains import start_track, time_grains
from shengyun.core.synthesis.mixer import Mixer, mix_chunk, start_mixer
from shengyun.core.synthesis.output_stage import Finisher, finish, next_chunk, take_chunk
from shengyun.core.synthesis.raw import Splicer, splice_chunk, start_splicer, time_splices
from shengyun.native.kernel import Record, Span, i16, i32, kernel, u8


class Renderer(Record):
    """The state of waveform generation. Raw joins use the splicer, and the others the mixer."""

    is_raw: bool
    splicer: Splicer
    mixer: Mixer
    finisher: Finisher


@kernel
def start_joining(
    renderer: Renderer,
    join: int,
    shelf: Shelf,
    pieces: Span[Piece],
    memory: Span[u8],
    times: Span[i32],
) -> int:
    """Prepares to render a phrase with one method of joining, and returns a status.

    Fills `times` with each unit's start and the last one's end, in samples at the voice's rate.
    `memory` is for the mixer. The caller must start the output stage.
    """
    renderer.is_raw, status = join == RAW, OK
    if renderer.is_raw:
        start_splicer(renderer.splicer, shelf, pieces)
        status = time_splices(renderer.splicer, times)
        start_splicer(renderer.splicer, shelf, pieces)
    else:
        start_track(renderer.mixer.overlap.track, shelf.voice, pieces)
        time_grains(renderer.mixer.overlap.track, times)
        start_mixer(renderer.mixer, shelf, pieces, join == SINUSOIDAL, memory)
    return status


@kernel
def render(renderer: Renderer, samples: Span[i16]) -> int:
    """Fills `samples` with the phrase's next output samples, and returns a status."""
    done, status = finish(renderer.finisher, samples), OK
    while done < len(samples) and status == OK:
        chunk = next_chunk(renderer.finisher)
        if renderer.is_raw:
            status = splice_chunk(renderer.splicer, chunk)
        else:
            status = mix_chunk(renderer.mixer, chunk)
        take_chunk(renderer.finisher)
        done += finish(renderer.finisher, samples[done:])
    return status
