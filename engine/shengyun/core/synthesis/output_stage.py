"""Scales, limits and resamples chunks of speech into 16-bit samples."""

from shengyun.core.api.settings import RANGES
from shengyun.core.formats.voice.layout import HIGHEST_RATE
from shengyun.core.maths import clamp, rounded
from shengyun.core.synthesis.equalizer import CHUNK
from shengyun.core.synthesis.limiter import (
    LOOKAHEAD,
    PEAK_CEILING,
    Limiter,
    amplify,
    limit,
    start_limiter,
)
from shengyun.core.synthesis.sinc import CROSSINGS, windowed_sinc
from shengyun.native.kernel import Record, Span, array_of, clear, copy, f32, i16, kernel, room

RESOLUTION = 128  # entries in the sinc table from one zero crossing to the next
PASSBAND = 0.94  # the resampler's cutoff, as a share of the lower Nyquist frequency
# Cutting the treble off a wave can raise its peaks, so a lower rate needs more room.
_DOWNSAMPLED_SHARE = 0.8
_FULL_SCALE = 32767.0
# The length of the resampler's filter in input samples, at the greatest downsampling.
RESAMPLER_HISTORY = 2 * (int(CROSSINGS / PASSBAND * HIGHEST_RATE / RANGES["rate"][0]) + 1)
_READY = RESAMPLER_HISTORY + CHUNK  # So many of the stage's samples have been limited.
_SUBSTEPS = 1 << 16  # fixed-point steps from one entry of the sinc table to the next


SINC = array_of(f32, (windowed_sinc(n / RESOLUTION) for n in range((CROSSINGS + 1) * RESOLUTION)))


class OutputStage(Record):
    """The state of the volume control, the limiter and the resampler."""

    voice_rate: int  # the voice's, in hertz
    rate: int  # the output's, in hertz
    volume: float
    position: int  # the index in `samples` at which the next output sample falls
    remainder: int  # the fraction of that position, in units of 1 / `rate`
    limiter: Limiter
    samples: Span[f32] = room(_READY + LOOKAHEAD)


@kernel
def start_output_stage(stage: OutputStage, voice_rate: int, rate: int, volume: float) -> None:
    """Sets up an empty output stage, which converts from `voice_rate` to `rate`, in hertz."""
    clear(stage)
    stage.voice_rate, stage.rate, stage.volume = voice_rate, rate, volume
    stage.position = len(stage.samples)
    start_limiter(stage.limiter, PEAK_CEILING * (_DOWNSAMPLED_SHARE if rate < voice_rate else 1.0))


@kernel
def resampled_length(length: int, voice_rate: int, rate: int) -> int:
    """Returns length * rate // voice_rate, computed in steps that fit in 32 bits."""
    return (
        length // voice_rate * rate
        + length % voice_rate
        + (length % voice_rate * (rate - voice_rate) // voice_rate)
    )


@kernel
def next_chunk(stage: OutputStage) -> Span[f32]:
    """Makes room for CHUNK more samples, and returns it for the caller to fill.

    Call this only when `read_output` has written all that it can.
    """
    kept = (
        RESAMPLER_HISTORY if stage.rate == stage.voice_rate else 0
    )  # Only the resampler looks back.
    copy(stage.samples[CHUNK + kept :], stage.samples[kept:])
    stage.position -= CHUNK
    return stage.samples[RESAMPLER_HISTORY + LOOKAHEAD :]


@kernel
def process_chunk(stage: OutputStage) -> None:
    """Scales and limits the chunk that the caller has filled."""
    amplify(stage.samples[RESAMPLER_HISTORY + LOOKAHEAD :], stage.volume)
    limit(stage.limiter, stage.samples[RESAMPLER_HISTORY:])


@kernel
def _resample(stage: OutputStage, output: Span[i16]) -> int:
    """Writes output samples by windowed-sinc interpolation, and returns their number."""
    scale = PASSBAND * min(stage.rate / stage.voice_rate, 1.0)
    reach, step = int(CROSSINGS / scale) + 1, int(scale * (RESOLUTION * _SUBSTEPS))
    for count in range(len(output)):
        if stage.position + reach >= _READY:
            return count
        place, value = (1 - reach) * step - int(stage.remainder / stage.rate * step), 0.0
        for sample in stage.samples[stage.position + 1 - reach :][: 2 * reach]:
            below, share = abs(place) // _SUBSTEPS, abs(place) % _SUBSTEPS * (1 / _SUBSTEPS)
            value += sample * (SINC[below] + share * (SINC[below + 1] - SINC[below]))
            place += step
        output[count] = rounded(clamp(scale * value, _FULL_SCALE))
        remainder = stage.remainder + stage.voice_rate
        stage.position += remainder // stage.rate
        stage.remainder = remainder % stage.rate
    return len(output)


@kernel
def read_output(stage: OutputStage, output: Span[i16]) -> int:
    """Writes as many 16-bit samples as the chunks so far allow, and returns their number."""
    if stage.rate != stage.voice_rate:
        return _resample(stage, output)
    count = min(len(output), max(_READY - stage.position, 0))
    for at, value in enumerate(stage.samples[stage.position :][:count]):
        output[at] = rounded(value)
    stage.position += count
    return count
