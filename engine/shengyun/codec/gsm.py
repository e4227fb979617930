"""A GSM 06.10 full-rate frame's filter and excitation, bit for bit as the standard defines them."""

import numpy as np

from shengyun.old_native.kernel import I16, I32, U8, kernel
from shengyun.old_native.lanes import LANES, load, shorts, store
from shengyun.voice.layout import GSM_BYTES

ORDER, SUBFRAME, PULSES, HISTORY = 8, 40, 13, 120
LAR_BITS = np.array([6, 6, 5, 5, 4, 4, 3, 3])
LAR_OFFSETS = np.array([0, 0, 2048, -2560, 94, -1792, -341, -1144])
LAR_INVERSE_SCALES = np.array([13107, 13107, 13107, 13107, 19223, 17476, 31454, 29708])
PITCH_GAINS = np.array([3277, 11469, 21299, 32767])
DEEMPHASIS = 28180
# The filter moves from the last frame's to this one's over these four stretches.
STRETCH_ENDS = np.array([13, 27, 40, 160])


def _pulse_heights() -> I32:
    """The sample for each block maximum and pulse code."""
    heights = np.zeros((64, 8), np.int32)
    for maximum in range(64):
        exponent = (maximum >> 3) - 1 if maximum > 15 else 0
        mantissa = maximum - (exponent << 3)
        if mantissa == 0:
            exponent, mantissa = -4, 15
        while mantissa < 8:
            exponent, mantissa = exponent - 1, mantissa << 1 | 1
        scale, shift = 18431 + 2048 * (mantissa - 8), 6 - exponent
        scaled = (scale * ((2 * np.arange(8) - 7) << 12) + 16384) >> 15
        heights[maximum] = (scaled + (1 << shift >> 1)) >> shift
    return heights


PULSE_HEIGHTS = _pulse_heights()


@kernel
def saturate(value: int) -> int:
    return min(max(value, -32768), 32767)


@kernel
def multiply(left: int, right: int) -> int:
    return int(np.int64(left) * right + 16384) >> 15


@kernel
def read_bits(frame: U8, position: int, count: int) -> int:
    at = position >> 3
    pair = np.int64(frame[np.uint64(at)]) << 8 | frame[np.uint64(min(at + 1, GSM_BYTES - 1))]
    return int(pair >> (16 - count - (position & 7))) & ((1 << count) - 1)


@kernel
def decode_lar(index: int, code: int) -> int:
    centred = ((code - (1 << (LAR_BITS[index] - 1))) << 10) - 2 * LAR_OFFSETS[index]
    return saturate(2 * multiply(LAR_INVERSE_SCALES[index], saturate(centred)))


@kernel
def reflection(old: int, new: int, stretch: int) -> int:
    lar = new
    if stretch == 1:
        lar = (old >> 1) + (new >> 1)
    elif stretch < 3:
        lar = (old >> 2) + (new >> 2) + ((old if stretch == 0 else new) >> 1)
    size = abs(lar)
    size = min(size << 1, size + 11059, (size >> 2) + 26112, 32767)
    return -size if lar < 0 else size


@kernel
def decode_excitation(frames: U8, first: int, count: int, samples: I16) -> None:
    """Fill `count` samples from `first`, which has HISTORY zeros before it."""
    lag = SUBFRAME
    for number in range(count // SUBFRAME):
        stored, bits = frames[(number >> 2) * GSM_BYTES + 5 + 7 * (number & 3) :], 0
        for at in range(7):
            bits = bits << 8 | int(np.int64(stored[at]))
        if SUBFRAME <= bits >> 49 <= HISTORY:
            lag = bits >> 49
        start, gain = first + number * SUBFRAME, shorts(PITCH_GAINS[bits >> 47 & 3])
        for at in range(start, start + SUBFRAME, LANES):
            store(samples, at, gain * load(samples, at - lag))
        heights, grid = PULSE_HEIGHTS[bits >> 39 & 63], samples[start + (bits >> 45 & 3) :]
        for pulse in range(PULSES):
            grid[3 * pulse] = saturate(grid[3 * pulse] + heights[bits >> 36 - 3 * pulse & 7])
