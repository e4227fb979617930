"""Turns a phrase's selected units into samples, by raw, PSOLA or sinusoidal joins."""

from shengyun.core.api.settings import RAW, SINUSOIDAL
from shengyun.core.api.status import OK
from shengyun.core.codec.decode_buffer import DecodeBuffer
from shengyun.core.selection.selected_units import SelectedUnit
from shengyun.core.synthesis.grains import start_track, time_grains
from shengyun.core.synthesis.mixer import Mixer, mix_chunk, start_mixer
from shengyun.core.synthesis.output_stage import OutputStage, next_chunk, process_chunk, read_output
from shengyun.core.synthesis.raw import Splicer, splice_chunk, start_splicer, time_splices
from shengyun.native.kernel import Record, Span, i16, i32, kernel, u8


class Renderer(Record):
    """The state of waveform generation. Raw joins use the splicer, and the others the mixer."""

    is_raw: bool
    splicer: Splicer
    mixer: Mixer
    output_stage: OutputStage


@kernel
def start_renderer(
    renderer: Renderer,
    join: int,
    decode_buffer: DecodeBuffer,
    units: Span[SelectedUnit],
    memory: Span[u8],
    times: Span[i32],
) -> int:
    """Prepares to render a phrase with one method of joining, and returns a status.

    Fills `times` with each unit's start and the last one's end, in samples at the voice's rate.
    `memory` is for the mixer. The caller must start the output stage.
    """
    renderer.is_raw, status = join == RAW, OK
    if renderer.is_raw:
        start_splicer(renderer.splicer, decode_buffer, units)
        status = time_splices(renderer.splicer, times)
        start_splicer(renderer.splicer, decode_buffer, units)
    else:
        start_track(renderer.mixer.overlap.track, decode_buffer.voice, units)
        time_grains(renderer.mixer.overlap.track, times)
        start_mixer(renderer.mixer, decode_buffer, units, join == SINUSOIDAL, memory)
    return status


@kernel
def render(renderer: Renderer, samples: Span[i16]) -> int:
    """Fills `samples` with the phrase's next output samples, and returns a status."""
    done, status = read_output(renderer.output_stage, samples), OK
    while done < len(samples) and status == OK:
        chunk = next_chunk(renderer.output_stage)
        if renderer.is_raw:
            status = splice_chunk(renderer.splicer, chunk)
        else:
            status = mix_chunk(renderer.mixer, chunk)
        process_chunk(renderer.output_stage)
        done += read_output(renderer.output_stage, samples[done:])
    return status
