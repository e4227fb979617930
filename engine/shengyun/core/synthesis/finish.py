"""Resamples, scales and limits chunks of speech into 16-bit samples."""

import math

from shengyun.core.maths import rounded
from shengyun.core.settings import RANGES
from shengyun.core.synthesis.colour import CHUNK
from shengyun.core.voice.layout import HIGHEST_RATE
from shengyun.native.kernel import Record, Span, array_of, clear, copy, f32, i16, kernel, room

CROSSINGS, RESOLUTION = 16, 128  # of the sinc on each side; entries from one to the next
PASSBAND = 0.94  # of the lower Nyquist frequency
KAISER_BETA = 7
KNEE, HEADROOM = 26000.0, 6700.0
HISTORY = 2 * (int(CROSSINGS / PASSBAND * HIGHEST_RATE / RANGES["rate"][0]) + 1)
_FINE = 1 << 16  # steps to an entry


def _bessel(x: float) -> float:
    return sum(((x / 2) ** n / math.factorial(n)) ** 2 for n in range(20))


def _windowed_sinc(x: float) -> float:
    if not 0 < x < CROSSINGS:
        return float(x == 0)
    window = _bessel(KAISER_BETA * math.sqrt(1 - (x / CROSSINGS) ** 2)) / _bessel(KAISER_BETA)
    return math.sin(math.pi * x) / (math.pi * x) * window


SINC = array_of(f32, (_windowed_sinc(n / RESOLUTION) for n in range((CROSSINGS + 1) * RESOLUTION)))


class Finisher(Record):
    own_rate: int
    rate: int
    volume: float
    position: int  # of the next output among `samples`
    remainder: int  # of that, over `rate`
    samples: Span[f32] = room(HISTORY + CHUNK)


@kernel
def start_finisher(finisher: Finisher, own_rate: int, rate: int, volume: float) -> None:
    clear(finisher)
    finisher.own_rate, finisher.rate, finisher.volume = own_rate, rate, volume
    finisher.position = len(finisher.samples)


@kernel
def resampled_length(length: int, own_rate: int, rate: int) -> int:
    """length * rate // own_rate, in steps that fit in 32 bits."""
    return (
        length // own_rate * rate
        + length % own_rate
        + (length % own_rate * (rate - own_rate) // own_rate)
    )


@kernel
def next_chunk(finisher: Finisher) -> Span[f32]:
    """For the caller to fill, when `finish` has given all that it can."""
    if finisher.rate != finisher.own_rate:
        copy(finisher.samples[CHUNK:], finisher.samples)
    finisher.position -= CHUNK
    return finisher.samples[HISTORY:]


@kernel
def _limited(value: float) -> int:
    """Peaks above the knee are rounded off, never clipped."""
    excess = abs(value) - KNEE
    if not excess > 0:
        return rounded(value)
    size = rounded(KNEE + HEADROOM * excess / (excess + HEADROOM))
    return size if value > 0 else -size


@kernel
def _scale(samples: Span[f32], volume: float, output: Span[i16]) -> None:
    """All are rounded at once, and done again only if one reaches the knee."""
    is_loud = False
    for at, value in enumerate(samples):
        output[at] = rounded(volume * value)
        is_loud |= abs(volume * value) > KNEE
    if is_loud:
        for at, value in enumerate(samples):
            output[at] = _limited(volume * value)


@kernel
def _resample(finisher: Finisher, output: Span[i16]) -> int:
    scale = PASSBAND * min(finisher.rate / finisher.own_rate, 1.0)
    reach, step = int(CROSSINGS / scale) + 1, int(scale * (RESOLUTION * _FINE))
    for count in range(len(output)):
        if finisher.position + reach >= len(finisher.samples):
            return count
        place, value = (1 - reach) * step - int(finisher.remainder / finisher.rate * step), 0.0
        for sample in finisher.samples[finisher.position + 1 - reach :][: 2 * reach]:
            below, share = abs(place) // _FINE, abs(place) % _FINE * (1 / _FINE)
            value += sample * (SINC[below] + share * (SINC[below + 1] - SINC[below]))
            place += step
        output[count] = _limited(finisher.volume * scale * value)
        remainder = finisher.remainder + finisher.own_rate
        finisher.position += remainder // finisher.rate
        finisher.remainder = remainder % finisher.rate
    return len(output)


@kernel
def finish(finisher: Finisher, output: Span[i16]) -> int:
    """Writes as many samples as the chunks so far allow, and gives their number."""
    if finisher.rate != finisher.own_rate:
        return _resample(finisher, output)
    count = min(len(output), len(finisher.samples) - finisher.position)
    _scale(finisher.samples[finisher.position :][:count], finisher.volume, output)
    finisher.position += count
    return count
