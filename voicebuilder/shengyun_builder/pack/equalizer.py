"""Equalises a speaker towards one spectral slope, so that consonants carry on a small speaker."""

import numpy as np
from scipy import signal

from shengyun.core.formats.voice.layout import RATE
from shengyun_builder.align.corpus import Aligned
from shengyun_builder.analysis.store import fetch
from shengyun_builder.common.arrays import Array
from shengyun_builder.recognize.conditions import spread_over

BAND_EDGES = np.array([100, 350, 700, 1200, 2000, 3000, 4000, 5000, 6000, 7000])
CORNER_HERTZ, DECIBELS_AN_OCTAVE = 330, 5.5
ROOM_CORNER_HERTZ = 560  # a room, or a microphone held close in one, swells the bass
MAX_CUT, MAX_BOOST = 5.0, 7.0  # more would only bring up noise
# Hertz and decibels, on top of the slope. The middle carries speech, the treble above it is harsh
# once the engine has brightened it, and the codecs and resampling dull the very top.
PRESENCE = np.array([(250, -1), (500, 1), (1000, 3), (2000, 3), (3200, -2), (6300, -2), (7300, 4)])
# A speech server's resampler leaves a gap at the top of the band, which sounds muffled. So what
# lies above this range is raised to the range's level, by at most so many decibels.
BELOW_GAP_HERTZ, MAX_GAP_BOOST = (6000, 7300), 18.0
TAPS = 129
MAX_RECORDINGS = 200


def _gap_gains(hertz: Array, power: Array) -> Array:
    levels, (low, high) = 10 * np.log10(power + 1e-9), BELOW_GAP_HERTZ
    lacking = np.percentile(levels[(hertz > low) & (hertz < high)], 25) - levels
    return np.asarray(lacking.clip(0, MAX_GAP_BOOST) * (hertz > high))


def fit_equaliser(corpus: list[Aligned], has_room: bool) -> Array:
    """A linear-phase filter that leaves the overall level as it is."""
    some = [corpus[number] for number in spread_over(len(corpus), MAX_RECORDINGS)]
    speech = np.concatenate([fetch(aligned.utterance.analysis, "samples")[0] for aligned in some])
    hertz, power = signal.welch(speech.astype(np.float32), RATE, nperseg=512)
    bands = np.digitize(hertz, BAND_EDGES)
    levels = 10 * np.log10(np.bincount(bands, power) / np.bincount(bands) + 1e-9)[1:-1]
    centres = (BAND_EDGES[1:] + BAND_EDGES[:-1]) / 2
    corner = ROOM_CORNER_HERTZ if has_room else CORNER_HERTZ
    gains = -DECIBELS_AN_OCTAVE * np.log2(np.maximum(centres / corner, 1)) - levels
    smoothed = np.convolve(np.pad(gains, 1, "edge"), [0.25, 0.5, 0.25], "valid")
    gains = np.where(has_room & (centres < ROOM_CORNER_HERTZ), gains, smoothed)
    gains = (gains - gains[:3].mean()).clip(-MAX_CUT, MAX_BOOST)
    gains = np.interp(hertz, centres, gains) + np.interp(hertz, *PRESENCE.T)
    response = 10 ** ((gains + _gap_gains(hertz, power)) / 20)
    response *= np.sqrt(power.sum() / (power * response**2).sum())
    return np.asarray(signal.firwin2(TAPS, hertz, response, fs=RATE))
