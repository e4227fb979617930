"""Overlap-add sinusoidal synthesis, with each frame centred on a pitch onset.

A frame's phases are then the vocal tract's alone, taken from the cepstrum. Across a join the
harmonics inherit their phases, and their amplitudes are interpolated over several frames.
Unvoiced frames keep their waveform.
"""

import math

import numpy as np

from shengyun.old_native.kernel import F32, I16, I32, entry, kernel
from shengyun.synthesis.psola import add_between
from shengyun.synthesis.scratch import (
    ENVELOPE,
    FLAGS,
    GAIN,
    GRAIN_WIDTH,
    HARMONICS,
    JOINS,
    PERIOD,
    SOURCE,
    TIME,
    UNIT_GAIN,
    VOICED,
)

STEPS = 1024
RISE = (0.5 - 0.5 * np.cos(np.pi * np.arange(STEPS + 1) / STEPS)).astype(np.float32)
CEPSTRA = 32
BLENDED_FRAMES = 4
INHERITANCE = 0.9  # the share of a phase offset that outlives each frame
_ANGLES = np.pi * np.outer(np.arange(1, CEPSTRA + 1), (np.arange(ENVELOPE) + 0.5) / ENVELOPE)
TO_CEPSTRUM, TO_PHASE = np.cos(_ANGLES) / ENVELOPE, -2 * np.sin(_ANGLES)


@kernel
def sample_at(values: F32, place: float) -> float:
    place = min(max(place, 0.0), len(values) - 1.001)
    below = int(place)
    return float(values[below] + (place - below) * (values[below + 1] - values[below]))


@kernel
def measure_envelope(source: I16, centre: int, period: int, peaks: F32, envelope: F32) -> None:
    """The log amplitudes of the harmonics, joined by straight lines."""
    count = (period - 1) // 2
    for harmonic in range(count):
        coefficient, newer, older = 2 * math.cos(2 * math.pi * (harmonic + 1) / period), 0.0, 0.0
        for at in range(-period, period):
            weighted = source[centre + at] * RISE[STEPS - abs(at) * STEPS // period]
            newer, older = weighted + coefficient * newer - older, newer
        power = abs(newer * newer + older * older - coefficient * newer * older)
        peaks[harmonic] = math.log(2 * math.sqrt(power) / period + 0.1)
    for band in range(ENVELOPE):
        envelope[band] = sample_at(peaks[:count], (band + 0.5) / ENVELOPE * period / 2 - 1)


@kernel
def blend_amplitudes(grains: I32, envelopes: F32, join: int) -> None:
    for band in range(ENVELOPE):
        step = envelopes[join * ENVELOPE + band] - envelopes[(join - 1) * ENVELOPE + band]
        for direction, nearest in ((1, join), (-1, join - 1)):
            for distance in range(BLENDED_FRAMES):
                frame = nearest + direction * distance
                if not grains[frame * GRAIN_WIDTH + FLAGS] & VOICED:
                    break
                share = (BLENDED_FRAMES - distance - 0.5) / (2 * BLENDED_FRAMES)
                envelopes[frame * ENVELOPE + band] -= direction * share * step


@kernel
def vocal_tract_phase(envelope: F32, phases: F32) -> None:
    phases[:] = 0
    for order in range(CEPSTRA):
        cepstrum = 0.0
        for band in range(ENVELOPE):
            cepstrum += TO_CEPSTRUM[order, band] * envelope[band]
        for band in range(ENVELOPE):
            phases[band] += TO_PHASE[order, band] * cepstrum


@kernel
def add_harmonic(
    amplitude: float, frequency: float, phase: float, before: int, output: F32
) -> None:
    """A cosine whose window peaks `before` samples into `output`."""
    coefficient, after = 2 * math.cos(frequency), len(output) - before
    value = amplitude * math.cos(phase - before * frequency)
    previous = amplitude * math.cos(phase - (before + 1) * frequency)
    for at in range(-before, after):
        window = 1 + at / before if at < 0 else 1 - at / after
        output[before + at] += window * value
        value, previous = coefficient * value - previous, value


@kernel
def add_frame(
    grains: I32, frame: int, envelope: F32, inherits: bool, work: F32, output: F32
) -> None:
    last, offsets = work[:HARMONICS], work[HARMONICS : 2 * HARMONICS]
    phases, grain = work[2 * HARMONICS : 2 * HARMONICS + ENVELOPE], grains[frame * GRAIN_WIDTH :]
    start, end = grains[(frame - 1) * GRAIN_WIDTH + TIME], grain[GRAIN_WIDTH + TIME]
    period = end - grain[TIME]
    gain = grain[GAIN] / UNIT_GAIN * math.sqrt(grain[PERIOD] / period)
    vocal_tract_phase(envelope, phases)
    for harmonic in range(min((period - 1) // 2, HARMONICS)):
        frequency = 2 * math.pi * (harmonic + 1) / period
        place = frequency / math.pi * ENVELOPE - 0.5
        phase = sample_at(phases, place)
        offsets[harmonic] = last[harmonic] - phase if inherits else offsets[harmonic] * INHERITANCE
        last[harmonic] = phase + offsets[harmonic]
        amplitude = gain * math.exp(sample_at(envelope, place))
        add_harmonic(amplitude, frequency, last[harmonic], grain[TIME] - start, output[start:end])


@kernel
def is_voiced_join(grains: I32, frame: int) -> bool:
    flags, before = grains[frame * GRAIN_WIDTH + FLAGS], grains[(frame - 1) * GRAIN_WIDTH + FLAGS]
    return bool(flags & JOINS and flags & before & VOICED)


@entry
def add_sinusoids(source: I16, grains: I32, envelopes: F32, work: F32, output: F32) -> int:
    """Add the grains into the zeroed `output`."""
    count = len(grains) // GRAIN_WIDTH
    for frame in range(count - 1):
        left, right = grains[frame * GRAIN_WIDTH :], grains[(frame + 1) * GRAIN_WIDTH :]
        shares = (0.0 if left[FLAGS] & VOICED else 1.0, 0.0 if right[FLAGS] & VOICED else 1.0)
        add_between(source, left, right, shares, work, output)
        if left[FLAGS] & VOICED:
            measure_envelope(
                source, left[SOURCE], left[PERIOD], work, envelopes[frame * ENVELOPE :]
            )
    for frame in range(1, count - 1):
        if is_voiced_join(grains, frame):
            blend_amplitudes(grains, envelopes, frame)
    work[:] = 0
    for frame in range(1, count - 1):
        if grains[frame * GRAIN_WIDTH + FLAGS] & VOICED:
            envelope = envelopes[frame * ENVELOPE : (frame + 1) * ENVELOPE]
            add_frame(grains, frame, envelope, is_voiced_join(grains, frame), work, output)
        else:
            work[:] = 0
    return 0
