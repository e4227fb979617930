"""A closed-loop encoder for standard GSM 06.10 frames.

The standard's encoder quantises the residual without regard to the result, which at 16 kHz is
audibly rough. This one picks each code for the least weighted error after decoding.
"""

import numpy as np

from shengyun.core.codec.gsm import GSM_HISTORY, LPC_ORDER, PULSES, SUBFRAME
from shengyun.core.formats.voice.layout import GSM_BYTES, GSM_FRAME
from shengyun_builder.codec import excitation, standard
from shengyun_builder.codec.envelope import power_response, refine_codes
from shengyun_builder.codec.filters import EMPHASIS, nearest_codes, predictor, synthesise, weigh
from shengyun_builder.common.arrays import Array, vectorised

CONTEXT = GSM_FRAME  # samples on each side of a run that analysis may look at
WINDOW = np.hanning(2 * GSM_FRAME)
LAG_WINDOW = 0.02  # widens formants, so that the predictor does not follow single harmonics
# Error counts less under formants, and most at low frequencies, where it is heard as roughness.
WEIGHTING_ORDER, FORMANT_MASKING, TILT = 16, 0.85, 0.99
FIELD_BITS = np.array([4, *standard.LAR_BITS, *[7, 2, 2, 6, *[3] * PULSES] * 4])
SIGNATURE = 0xD


@vectorised
def _frame_reflections(lars: Array, codes: Array) -> Array:
    """The decoder's coefficients at each sample of a frame. Advances `lars`."""
    reflections, start = np.empty((GSM_FRAME, LPC_ORDER)), 0
    for stretch, end in enumerate(standard.STRETCH_ENDS):
        for index in range(LPC_ORDER):
            new = standard.LARS[index, codes[index]]
            reflections[start:end, index] = standard.reflection(lars[index], new, stretch) / 32768
            if end == GSM_FRAME:
                lars[index] = new
        start = end
    return reflections


@vectorised
def _excitation(past: Array, codes: Array) -> Array:
    present, gain = np.empty(SUBFRAME), standard.PITCH_GAINS[codes[excitation.GAIN]]
    for at in range(SUBFRAME):
        present[at] = standard.multiply(gain, int(past[GSM_HISTORY - codes[excitation.LAG] + at]))
    for pulse in range(PULSES):
        height = standard.PULSE_HEIGHTS[
            codes[excitation.MAXIMUM], codes[excitation.FIRST_PULSE + pulse]
        ]
        at = codes[excitation.GRID] + 3 * pulse
        present[at] = standard.saturate(int(present[at]) + height)
    return present


@vectorised
def _encode_fields(speech: Array) -> Array:
    fields = np.full(((len(speech) - 2 * CONTEXT) // GSM_FRAME, len(FIELD_BITS)), SIGNATURE)
    lars, lattice = np.zeros(LPC_ORDER, np.int64), np.zeros(LPC_ORDER + 1)
    past, memory = np.zeros(GSM_HISTORY), np.zeros(WEIGHTING_ORDER + 1)
    impulse, powers = np.eye(1, SUBFRAME)[0], np.arange(WEIGHTING_ORDER + 1)
    tilting = power_response(np.array([1, -TILT]))
    for frame in range(len(fields)):
        start = CONTEXT + frame * GSM_FRAME
        windowed = WINDOW * speech[start - 70 : start - 70 + len(WINDOW)]
        zeros = predictor(windowed, WEIGHTING_ORDER, LAG_WINDOW)[0] * FORMANT_MASKING**powers
        filter_codes = nearest_codes(predictor(windowed, LPC_ORDER, LAG_WINDOW)[1])
        refine_codes(filter_codes, windowed, power_response(zeros) / tilting)
        fields[frame, 1 : 1 + LPC_ORDER] = filter_codes
        reflections = _frame_reflections(lars, filter_codes)
        for subframe in range(4):
            at = subframe * SUBFRAME
            wanted, filters = (
                speech[start + at : start + at + SUBFRAME],
                reflections[at : at + SUBFRAME],
            )
            if subframe < 2:  # the filter is steady after the first
                steady = filters[np.full(SUBFRAME, SUBFRAME // 2)]
                response = weigh(synthesise(impulse, steady, 0 * lattice), zeros, TILT, 0 * memory)
                bases, mixes = excitation.pulse_bases(response)
            ringing = synthesise(0 * impulse, filters, lattice.copy())
            target = weigh(wanted - ringing, zeros, TILT, memory.copy())
            codes = excitation.search_subframe(target, past, response, bases, mixes)
            fields[frame, 1 + LPC_ORDER + subframe * len(codes) :][: len(codes)] = codes
            present = _excitation(past, codes)
            weigh(wanted - synthesise(present, filters, lattice), zeros, TILT, memory)
            past = np.concatenate((past[SUBFRAME:], present))
    return fields


def encode_gsm(samples: Array) -> bytes:
    """Frames for a whole number of frames of samples, given with CONTEXT more on each side."""
    halved = samples.astype(np.float64) / 2
    fields = _encode_fields(halved - EMPHASIS * np.append(0, halved[:-1]))
    shifts = np.concatenate([np.arange(bits)[::-1] for bits in FIELD_BITS])
    bits = np.repeat(fields, FIELD_BITS, axis=1) >> shifts & 1
    return np.packbits(bits.reshape(-1, 8 * GSM_BYTES).astype(np.uint8)).tobytes()
