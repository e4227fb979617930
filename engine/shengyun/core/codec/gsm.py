"""Decodes a run of GSM 06.10 full-rate frames, bit for bit as the standard defines them."""

from shengyun.core.formats.voice.layout import GSM_BYTES, GSM_FRAME
from shengyun.native.kernel import (
    Record,
    Span,
    array_of,
    clear,
    copy,
    i16,
    i32,
    kernel,
    local,
    room,
    u8,
)

# The filter's order; a subframe's samples and pulses; the longest pitch lag, in samples.
LPC_ORDER, SUBFRAME, PULSES, GSM_HISTORY = 8, 40, 13, 120
# LAR is log area ratio, the form in which a frame stores its filter.
LAR_BITS = array_of(u8, (6, 6, 5, 5, 4, 4, 3, 3))
LAR_CODES, PULSE_CODES = 64, 8
PITCH_GAINS = array_of(i16, (3277, 11469, 21299, 32767))
DEEMPHASIS = 28180
# The filter is interpolated from the last frame's over four segments, which end at these samples.
SEGMENT_ENDS = array_of(u8, (13, 27, 40, 160))
KEPT_BITS = ~7  # the standard's samples have 13 bits, so the low three are cleared
_LAR_OFFSETS = (0, 0, 2048, -2560, 94, -1792, -341, -1144)
_LAR_INVERSE_SCALES = (13107, 13107, 13107, 13107, 19223, 17476, 31454, 29708)
_SIGNATURE_BITS, _FILTER_BYTES, _SUBFRAME_BYTES = 4, 5, 7


def _lar(index: int, code: int) -> int:
    """Returns the log area ratio that a code stands for, in the coefficient at `index`."""
    centred = (code - (1 << LAR_BITS[index] - 1) << 10) - 2 * _LAR_OFFSETS[index]
    scaled = _LAR_INVERSE_SCALES[index] * min(max(centred, -32768), 32767) + 16384 >> 15
    return min(max(2 * scaled, -32768), 32767)


def _pulse_height(maximum: int, code: int) -> int:
    """Returns the excitation sample for a pulse's code, given its subframe's coded maximum."""
    exponent = (maximum >> 3) - 1 if maximum > 15 else 0
    mantissa = maximum - (exponent << 3)
    if mantissa == 0:
        exponent, mantissa = -4, 15
    while mantissa < 8:
        exponent, mantissa = exponent - 1, mantissa << 1 | 1
    scale, shift = 18431 + 2048 * (mantissa - 8), 6 - exponent
    return (scale * (2 * code - 7 << 12) + 16384 >> 15) + (1 << shift >> 1) >> shift


# The log area ratio for each coefficient and code; the sample for each block maximum and code.
LARS = array_of(i16, (_lar(index, code) for index in range(LPC_ORDER) for code in range(LAR_CODES)))
PULSE_HEIGHTS = array_of(i16, (_pulse_height(m, c) for m in range(64) for c in range(PULSE_CODES)))


class SynthesisFilter(Record):
    """The state of the short-term synthesis filter, and of the de-emphasis after it."""

    old_lars: Span[i16] = room(LPC_ORDER)
    lars: Span[i16] = room(LPC_ORDER)
    reflections: Span[i32] = room(LPC_ORDER)
    lattice: Span[i32] = room(LPC_ORDER)
    emphasis: int


@kernel
def saturate(value: int) -> int:
    """Returns `value` limited to the range of a 16-bit sample."""
    return min(max(value, -32768), 32767)


@kernel
def multiply(left: int, right: int) -> int:
    """Returns the rounded product of two Q15 numbers, which are fractions of 32768."""
    return left * right + 16384 >> 15


@kernel
def reflection(old: int, new: int, segment: int) -> int:
    """Returns the Q15 reflection coefficient for one of a frame's four segments.

    It is interpolated between the last frame's log area ratio, `old`, and this frame's, `new`.
    """
    lar = new
    if segment == 1:
        lar = (old >> 1) + (new >> 1)
    elif segment < 3:
        lar = (old >> 2) + (new >> 2) + ((old if segment == 0 else new) >> 1)
    size = abs(lar)
    size = min(size << 1, size + 11059, (size >> 2) + 26112, 32767)
    return -size if lar < 0 else size


@kernel
def read_lars(frame: Span[u8], lars: Span[i16], stride: int) -> None:
    """Unpacks a frame's eight log area ratios into every `stride`th item of `lars`."""
    position = _SIGNATURE_BITS
    for index, bits in enumerate(LAR_BITS):
        pair = frame[position // 8] << 8 | frame[position // 8 + 1]
        code = pair >> 16 - bits - position % 8 & (1 << bits) - 1
        lars[index * stride], position = LARS[index * LAR_CODES + code], position + bits


@kernel
def decode_excitation(frames: Span[u8], samples: Span[i16]) -> None:
    """Decodes the pulses and the long-term predictor into the synthesis filter's input.

    It fills `samples` after the first GSM_HISTORY, which must be zeros.
    """
    lag = SUBFRAME
    for number in range((len(samples) - GSM_HISTORY) // SUBFRAME):
        stored = frames[number // 4 * GSM_BYTES + _FILTER_BYTES + number % 4 * _SUBFRAME_BYTES :]
        # 7 bits of lag, 2 of gain, 2 of grid, 6 of maximum, and then 3 for each pulse.
        early = stored[0] << 24 | stored[1] << 16 | stored[2] << 8 | stored[3]
        late = stored[4] << 16 | stored[5] << 8 | stored[6]
        lag = stored[0] >> 1 if SUBFRAME <= stored[0] >> 1 <= GSM_HISTORY else lag
        start, gain = GSM_HISTORY + number * SUBFRAME, PITCH_GAINS[early >> 23 & 3]
        present, past = samples[start:], samples[start - lag :]
        for at in range(SUBFRAME):
            present[at] = multiply(gain, past[at])
        heights, grid = PULSE_HEIGHTS[(early >> 15 & 63) * PULSE_CODES :], early >> 21 & 3
        for pulse in range(PULSES):
            code = early >> 12 - 3 * pulse if pulse < 5 else late >> 36 - 3 * pulse
            present[grid + 3 * pulse] = saturate(present[grid + 3 * pulse] + heights[code & 7])


@kernel
def _synthesise(state: SynthesisFilter, samples: Span[i16]) -> None:
    """Turns excitation into speech in place, by the lattice filter and de-emphasis."""
    lattice, factors = state.lattice, state.reflections
    for at, value in enumerate(samples):
        for order in range(LPC_ORDER - 1, -1, -1):
            value = saturate(value - multiply(factors[order], lattice[order]))
            if order < LPC_ORDER - 1:
                lattice[order + 1] = saturate(lattice[order] + multiply(factors[order], value))
        lattice[0], state.emphasis = value, saturate(value + multiply(state.emphasis, DEEMPHASIS))
        samples[at] = saturate(2 * state.emphasis) & KEPT_BITS


@kernel
def decode_gsm(frames: Span[u8], samples: Span[i16]) -> None:
    """Decodes whole frames into `samples`, after the first GSM_HISTORY, which must be zeros."""
    decode_excitation(frames, samples)
    state = local(SynthesisFilter)
    clear(state)
    for number in range((len(samples) - GSM_HISTORY) // GSM_FRAME):
        copy(state.lars, state.old_lars)
        read_lars(frames[number * GSM_BYTES :], state.lars, 1)
        frame, start = samples[GSM_HISTORY + number * GSM_FRAME :], 0
        for segment, end in enumerate(SEGMENT_ENDS):
            for at in range(LPC_ORDER):
                state.reflections[at] = reflection(state.old_lars[at], state.lars[at], segment)
            _synthesise(state, frame[start:end])
            start = end
