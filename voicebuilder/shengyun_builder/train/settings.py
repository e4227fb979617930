"""The cost weights and synthesis settings that a pack carries, some fitted to its speaker."""

import numpy as np

from shengyun.context import PHRASE_LENGTH
from shengyun.voice import layout
from shengyun_builder.arrays import Array
from shengyun_builder.options import Options
from shengyun_builder.rows import is_vowel
from shengyun_builder.units.measure import lengths

WEIGHTS = {
    layout.CONTOUR_WEIGHT: 0.5,
    layout.REGISTER_WEIGHT: 0.22,
    layout.DURATION_WEIGHT: 6.0,
    layout.LEVEL_WEIGHT: 0.015,
    layout.TONE_WEIGHT: 1.5,
    layout.PARTNER_WEIGHT: 6.5,
    layout.NEIGHBOUR_WEIGHT: 4.5,
    layout.EDGE_WEIGHT: 4.0,
    layout.POSITION_WEIGHT: 0.15,
    layout.PENALTY_WEIGHT: 0.035,
    layout.JOIN_WEIGHT: 2.0,
    layout.SPECTRUM_JOIN_WEIGHT: 15.0,
    layout.PITCH_JOIN_WEIGHT: 0.4,
    layout.LEVEL_JOIN_WEIGHT: 0.07,
    layout.SPLIT_SYLLABLE_WEIGHT: 0.5,
    layout.PRESELECTED: 60,
    layout.DURATION_TOLERANCE: 0.5,
    layout.LEVEL_TOLERANCE: 2.0,
    layout.BRIGHTNESS: 0.5,
    layout.FAR_SHARE: 0.25,
    layout.NOISE_SHARE: 0.5,
    layout.BOUNDARY_WEIGHT: 0.5,
    layout.MIDDLE_WEIGHT: 0.5,
    layout.PITCH_EASING: 0.02,
    layout.LEVEL_EASING: 0.02,
    layout.BLEND: 0.025,
}
# GSM leaves more noise to remove, and to mask.
POST_FILTERS = {
    layout.GSM: {layout.COMB: 0.5, layout.ROOM: 0.06},
    layout.OPUS: {layout.COMB: 0.45, layout.ROOM: 0.045},
}
# To relax phonetic context first, position must outweigh all that context can cost.
DOMINANT_POSITION_WEIGHT = 8.0
# In a list of words nearly every unit is beside a pause, so that cannot be held against it.
SHORTEST_SENTENCE, LEAST_IN_SENTENCES, WORD_LIST_EDGE_WEIGHT = 6, 0.05, 1.0
ORDINARY_SYLLABLE_SECONDS = 0.24
# With few units to choose from, a clear voice needs the right neighbours more than the right
# prosody, and a little more time.
FEW_SYLLABLES, ENOUGH_SYLLABLES = 6000, 10_000
SCARCE_CONTEXT_GAIN, SCARCE_SLOWING = 0.65, 0.06


def _scarcity(syllables: int) -> float:
    return float(np.interp(syllables, (FEW_SYLLABLES, ENOUGH_SYLLABLES), (1, 0)))


def _pace(units: Array, syllables: int) -> float:
    """Towards an ordinary pace, as far as the units bear it."""
    seconds = lengths(units).sum() / layout.RATE / syllables
    slowing = 1 - SCARCE_SLOWING * _scarcity(syllables)
    return round(float(min(max(seconds / ORDINARY_SYLLABLE_SECONDS, 0.95) * slowing, 1.3)), 2)


def _pitch_tolerance(errors: Array) -> float:
    """A speaker who strays further from the templates is corrected less."""
    usual = np.median(np.sqrt((errors**2).mean(axis=1)))
    return round(float(np.clip(0.4 * usual, 0.8, 1.0)), 1)


def fit_settings(units: Array, predicted: Array, options: Options) -> Array:
    """`predicted` is what the templates expect of each unit."""
    is_final = is_vowel(units["context"])
    errors = (predicted[:, : layout.POINTS] - units["contour"])[is_final]
    settings = WEIGHTS | POST_FILTERS[options.codec]
    settings |= {
        layout.CHUNKS: options.chunks,
        layout.PACE: _pace(units, len(errors)),
        layout.PITCH_TOLERANCE: _pitch_tolerance(errors),
    }
    for weight in (layout.PARTNER_WEIGHT, layout.NEIGHBOUR_WEIGHT):
        settings[weight] *= 1 + SCARCE_CONTEXT_GAIN * _scarcity(len(errors))
    if np.mean(units["context"][:, PHRASE_LENGTH] >= SHORTEST_SENTENCE) < LEAST_IN_SENTENCES:
        settings[layout.EDGE_WEIGHT] = WORD_LIST_EDGE_WEIGHT
    if options.relax == "context":
        settings[layout.POSITION_WEIGHT] = DOMINANT_POSITION_WEIGHT
    return np.array([settings[number] for number in range(layout.SETTING_COUNT)], np.float32)
