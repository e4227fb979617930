"""Scales, limits and resamples chunks of speech into 16-bit samples."""

from shengyun.core.api.settings import RANGES
from shengyun.core.formats.voice.layout import HIGHEST_RATE
from shengyun.core.maths import clamp, rounded
from shengyun.core.synthesis.equalizer import CHUNK
from shengyun.core.synthesis.limiter import (
    CEILING,
    LOOKAHEAD,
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
HISTORY = 2 * (int(CROSSINGS / PASSBAND * HIGHEST_RATE / RANGES["rate"][0]) + 1)
_READY = HISTORY + CHUNK  # So many of the stage's samples have been limited.
_FINE = 1 << 16  # fixed-point steps from one entry of the sinc table to the next


SINC = array_of(f32, (windowed_sinc(n / RESOLUTION) for n in range((CROSSINGS + 1) * RESOLUTION)))


class Finisher(Record):
    """The state of the volume control, the limiter and the resampler."""

    own_rate: int  # the voice's, in hertz
    rate: int  # the output's, in hertz
    volume: float
    position: int  # the index in `samples` at which the next output sample falls
    remainder: int  # the fraction of that position, in units of 1 / `rate`
    limiter: Limiter
    samples: Span[f32] = room(_READY + LOOKAHEAD)


@kernel
def start_finisher(finisher: Finisher, own_rate: int, rate: int, volume: float) -> None:
    """Sets up an empty output stage, which converts from `voice_rate` to `rate`, in hertz."""
    clear(finisher)
    finisher.own_rate, finisher.rate, finisher.volume = own_rate, rate, volume
    finisher.position = len(finisher.samples)
    start_limiter(finisher.limiter, CEILING * (_DOWNSAMPLED_SHARE if rate < own_rate else 1.0))


@kernel
def resampled_length(length: int, own_rate: int, rate: int) -> int:
    """Returns length * rate // voice_rate, computed in steps that fit in 32 bits."""
    return (
        length // own_rate * rate
        + length % own_rate
        + (length % own_rate * (rate - own_rate) // own_rate)
    )


@kernel
def next_chunk(finisher: Finisher) -> Span[f32]:
    """Makes room for CHUNK more samples, and returns it for the caller to fill.

    Call this only when `read_output` has written all that it can.
    """
    kept = HISTORY if finisher.rate == finisher.own_rate else 0  # Only the resampler looks back.
    copy(finisher.samples[CHUNK + kept :], finisher.samples[kept:])
    finisher.position -= CHUNK
    return finisher.samples[HISTORY + LOOKAHEAD :]


@kernel
def take_chunk(finisher: Finisher) -> None:
    """Scales and limits the chunk that the caller has filled."""
    amplify(finisher.samples[HISTORY + LOOKAHEAD :], finisher.volume)
    limit(finisher.limiter, finisher.samples[HISTORY:])


@kernel
def _resample(finisher: Finisher, output: Span[i16]) -> int:
    """Writes output samples by windowed-sinc interpolation, and returns their number."""
    scale = PASSBAND * min(finisher.rate / finisher.own_rate, 1.0)
    reach, step = int(CROSSINGS / scale) + 1, int(scale * (RESOLUTION * _FINE))
    for count in range(len(output)):
        if finisher.position + reach >= _READY:
            return count
        place, value = (1 - reach) * step - int(finisher.remainder / finisher.rate * step), 0.0
        for sample in finisher.samples[finisher.position + 1 - reach :][: 2 * reach]:
            below, share = abs(place) // _FINE, abs(place) % _FINE * (1 / _FINE)
            value += sample * (SINC[below] + share * (SINC[below + 1] - SINC[below]))
            place += step
        output[count] = rounded(clamp(scale * value, _FULL_SCALE))
        remainder = finisher.remainder + finisher.own_rate
        finisher.position += remainder // finisher.rate
        finisher.remainder = remainder % finisher.rate
    return len(output)


@kernel
def finish(finisher: Finisher, output: Span[i16]) -> int:
    """Writes as many 16-bit samples as the chunks so far allow, and returns their number."""
    if finisher.rate != finisher.own_rate:
        return _resample(finisher, output)
    count = min(len(output), max(_READY - finisher.position, 0))
    for at, value in enumerate(finisher.samples[finisher.position :][:count]):
        output[at] = rounded(value)
    finisher.position += count
    return count
