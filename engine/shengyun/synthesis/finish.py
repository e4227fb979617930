"""Resamples, scales and limits a phrase into 16-bit samples."""

import numpy as np

from shengyun.old_native.kernel import F32, I16, entry, kernel
from shengyun.old_native.lanes import LANES, floats, least, load, magnitude, shorts, store, total

CROSSINGS, RESOLUTION = 16, 128
PASSBAND = 0.94  # of the lower Nyquist frequency
_DISTANCES = np.arange((CROSSINGS + 1) * RESOLUTION) / RESOLUTION
_KAISER = np.i0(7 * np.sqrt(np.maximum(1 - (_DISTANCES / CROSSINGS) ** 2, 0))) / np.i0(7)
SINC = (np.sinc(_DISTANCES) * _KAISER * (_DISTANCES < CROSSINGS)).astype(np.float32)
KNEE, ROOM = 26000.0, 6700.0
BLOCK = 128
ROUNDING = 1.5 * 2**23  # a float this large has no fraction


@kernel
def interpolate(samples: F32, time: float, scale: float) -> float:
    reach, total = CROSSINGS / scale, 0.0
    for at in range(max(int(time - reach) + 1, 0), min(int(time + reach) + 1, len(samples))):
        place = abs(at - time) * scale * RESOLUTION
        below = int(place)
        total += samples[at] * (SINC[below] + (place - below) * (SINC[below + 1] - SINC[below]))
    return total * scale


@kernel
def limit(value: float) -> int:
    """Peaks above the knee are rounded off, never clipped."""
    size = abs(value)
    if size > KNEE:
        size = KNEE + ROOM * (size - KNEE) / (size - KNEE + ROOM)
    return int(size + 0.5) if value >= 0 else -int(size + 0.5)


@kernel
def _scale(samples: F32, gain: float, output: I16) -> None:
    """Whole blocks are rounded at once, and done again only if they reach the knee."""
    for start in range(0, len(output), BLOCK):
        headroom, end = floats(0), min(start + BLOCK, len(output))
        if end - start == BLOCK:
            for at in range(start, end, LANES):
                value = floats(gain) * load(samples, at)
                headroom = least(headroom, floats(KNEE) - magnitude(value))
                store(output, at, shorts(value + floats(ROUNDING) - floats(ROUNDING)))
        if end - start < BLOCK or total(headroom) < 0:
            for at in range(start, end):
                output[at] = limit(gain * samples[at])


@entry
def finish(samples: F32, volume: F32, own_rate: int, rate: int, output: I16) -> int:
    gain = float(volume[0])
    if rate == own_rate:
        _scale(samples, gain, output)
    else:
        scale = PASSBAND * min(rate / own_rate, 1.0)
        for at in range(len(output)):
            output[at] = limit(gain * interpolate(samples, at * own_rate / rate, scale))
    return 0
