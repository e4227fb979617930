"""Chooses each GSM frame's filter for the spectrum that the decoder will give.

GSM has a pulse at every third sample, so the excitation's lowest third is mirrored into the other
two. Plain linear prediction ignores that. In a fricative, it turns the empty bass into a hole at
5.3 kHz. So the predictor's codes are moved for as long as a model of the result improves.
"""

import numpy as np

from shengyun.core.codec.gsm import LPC_ORDER
from shengyun.core.formats.voice.layout import RATE
from shengyun_builder.codec.standard import LAR_BITS, LARS, reflection
from shengyun_builder.common.arrays import Array, vectorised

BASE_BINS = 32  # Spectra have so many bins in each third.
_BASE = np.arange(BASE_BINS)
_SOURCES = np.concatenate([_BASE, _BASE[::-1], _BASE])  # the bin that each one is an image of
_ANGLES = (np.arange(len(_SOURCES)) + 0.5) * np.pi / len(_SOURCES)
_LAGS = np.arange(100)
_COSINES, _SINES = np.cos(np.outer(_LAGS, _ANGLES)), np.sin(np.outer(_LAGS, _ANGLES))
_LAG_WINDOW = np.exp(-0.5 * (0.04 * _LAGS) ** 2) * np.where(_LAGS, 2, 1)  # It hides the harmonics.
# An error counts less above the formants.
_IMPORTANCE = np.interp(_ANGLES / np.pi * RATE / 2, (4500, 5500), (1, 0.4))
_IMPORTANCE /= _IMPORTANCE.sum()
MASKED = 3e-4  # of the peak's power; what is weaker is hardly heard
PULSE_NOISE = 0.05  # the share of the excitation's power that is quantisation noise
EXCESS_WEIGHT = 2.0  # Added noise is worse than lost detail.
RESIDUAL_WEIGHT = 0.2  # It keeps the filter a good predictor, on which the waveform depends.
MAX_PASSES = 8


@vectorised
def power_response(polynomial: Array) -> Array:
    real, imaginary = np.zeros(len(_ANGLES)), np.zeros(len(_ANGLES))
    for delay, factor in enumerate(polynomial):
        for at in range(len(_ANGLES)):
            real[at] += factor * _COSINES[delay, at]
            imaginary[at] += factor * _SINES[delay, at]
    return np.asarray(real * real + imaginary * imaginary)


@vectorised
def _smoothed_spectrum(windowed: Array) -> Array:
    spectrum = np.zeros(len(_ANGLES))
    for lag in _LAGS:
        correlation = np.dot(windowed[lag:], windowed[: len(windowed) - lag])
        spectrum += correlation * _LAG_WINDOW[lag] * _COSINES[lag]
    return np.asarray(np.maximum(spectrum, 0) + 1e-6 * spectrum.mean() + 1e-3)


@vectorised
def _distortion(codes: Array, spectrum: Array, weighting: Array) -> float:
    """Gives the log-spectral distance from `spectrum` that is foreseen with these codes."""
    polynomial = np.eye(1, LPC_ORDER + 1)[0]
    for step in range(1, LPC_ORDER + 1):
        factor = reflection(0, LARS[step - 1, codes[step - 1]], 3) / 32768
        polynomial[: step + 1] = polynomial[: step + 1] + factor * polynomial[step::-1]
    inverse = power_response(polynomial)
    # The pulses must serve a frequency and its two images, each as far as its error is weighted.
    wanted, reached = np.zeros(BASE_BINS), np.zeros(BASE_BINS)
    for at, source in enumerate(_SOURCES):
        wanted[source] += weighting[at] * spectrum[at]
        reached[source] += weighting[at] / inverse[at]
    excitation = wanted / reached
    noise, floor, distance = PULSE_NOISE * excitation.mean(), MASKED * spectrum.max(), 0.0
    for at, source in enumerate(_SOURCES):
        decoded = (excitation[source] + noise) / inverse[at]
        error = np.log((decoded + floor) / (spectrum[at] + floor))
        distance += _IMPORTANCE[at] * error * error * (EXCESS_WEIGHT if error > 0 else 1)
    return float(distance + RESIDUAL_WEIGHT * np.log((spectrum * inverse).mean()))


@vectorised
def refine_codes(codes: Array, windowed: Array, weighting: Array) -> None:
    """`weighting` is the power response of the filter that the pulses' error is weighted by."""
    spectrum = _smoothed_spectrum(windowed)
    lowest = _distortion(codes, spectrum, weighting)
    for _ in range(MAX_PASSES):
        before = lowest
        for index in range(LPC_ORDER):
            for step in (-1, 1):
                if 0 <= codes[index] + step < 1 << LAR_BITS[index]:
                    codes[index] += step
                    found = _distortion(codes, spectrum, weighting)
                    if found < lowest:
                        lowest = found
                        break
                    codes[index] -= step
        if lowest == before:
            return
