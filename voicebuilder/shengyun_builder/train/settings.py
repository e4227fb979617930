"""The cost weights and synthesis settings that a pack carries, some fitted to its speaker."""

import numpy as np

from shengyun.core.formats.voice import layout
from shengyun_builder.bridge import columns
from shengyun_builder.bridge.columns import PARTNER, PHONE, PHRASE_LENGTH, TONE
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import is_vowel
from shengyun_builder.options import Options
from shengyun_builder.train.durations import DurationModel
from shengyun_builder.units.measure import lengths

WEIGHTS = {
    columns.CONTOUR_WEIGHT: 0.65,
    columns.REGISTER_WEIGHT: 0.28,
    columns.DURATION_WEIGHT: 10.0,
    columns.LEVEL_WEIGHT: 0.015,
    columns.TONE_WEIGHT: 2.5,
    columns.PARTNER_WEIGHT: 7.5,
    columns.NEIGHBOUR_WEIGHT: 5.2,
    columns.EDGE_WEIGHT: 4.0,
    columns.POSITION_WEIGHT: 0.15,
    columns.PENALTY_WEIGHT: 0.055,
    columns.JOIN_WEIGHT: 1.0,
    columns.SPECTRUM_JOIN_WEIGHT: 20.0,
    columns.PITCH_JOIN_WEIGHT: 0.8,
    columns.LEVEL_JOIN_WEIGHT: 0.22,
    columns.SPLIT_SYLLABLE_WEIGHT: 0.5,
    columns.PRESELECTED: 60,
    columns.PITCH_TOLERANCE: 1.0,
    columns.DURATION_TOLERANCE: 0.5,
    columns.LEVEL_TOLERANCE: 2.0,
    columns.BRIGHTNESS: 0.8,
    columns.FAR_SHARE: 0.25,
    columns.NOISE_SHARE: 0.5,
    columns.BOUNDARY_WEIGHT: 0.5,
    columns.MIDDLE_WEIGHT: 0.5,
    columns.PITCH_EASING: 0.03,
    columns.LEVEL_EASING: 0.02,
    columns.BLEND: 0.026,
    columns.ROOM: 0.0,
}
# With the `default` voice's prosody, each unit is brought right to its target pitch and length, so
# the search can look mostly for the right neighbouring phones.
WITH_DEFAULT_PROSODY = {
    columns.CHUNKS: 0,  # Fluent speech often goes on through a closure, which then parts nothing.
    columns.PACE: 1.0,
    columns.PARTNER_WEIGHT: 26.0,
    columns.NEIGHBOUR_WEIGHT: 11.0,
    columns.CONTOUR_WEIGHT: 0.8,
    columns.REGISTER_WEIGHT: 0.12,
    columns.DURATION_WEIGHT: 4.0,
    columns.PENALTY_WEIGHT: 0.08,
    columns.SPECTRUM_JOIN_WEIGHT: 28.0,
    columns.PITCH_TOLERANCE: 0.0,
    columns.DURATION_TOLERANCE: 0.03,
    columns.LEVEL_TOLERANCE: 0.5,
    columns.PITCH_EASING: 0.02,
    columns.FAR_SHARE: 0.12,
    columns.BLEND: 0.02,
}
COMBS = {columns.GSM: 0.5, columns.OPUS: 0.45}  # GSM leaves more noise to remove
# In a room no closure is silent, so none can part two chunks. Echo blurs the spectra at a join, and
# distance changes the level.
IN_A_ROOM = {
    columns.CHUNKS: 0,
    columns.SPECTRUM_JOIN_WEIGHT: 7.0,
    columns.LEVEL_EASING: 0.05,
    columns.LEVEL_TOLERANCE: 0.5,
}
# To relax phonetic context first, position must outweigh all that context can cost.
DOMINANT_POSITION_WEIGHT = 8.0
# In a list of words nearly every unit is beside a pause, so that cannot be held against it.
SHORTEST_SENTENCE, MIN_IN_SENTENCES, WORD_LIST_EDGE_WEIGHT = 6, 0.05, 1.0
ORDINARY_SYLLABLE_SECONDS = 0.24
# The units that are chosen follow a change in the lengths asked for only in part.
SMALL_PACE_CHANGE, OVERASKING = 0.045, 2.8
# With few units to choose from, a clear voice needs the right neighbours more than the right
# prosody, and a little more time.
FEW_SYLLABLES, ENOUGH_SYLLABLES = 6000, 10_000
SCARCE_CONTEXT_GAIN, SCARCE_SLOWING = 1.85, 0.06
# A long corpus of simple sentences is also scarce, in the different toned syllables that it has.
FEW_KINDS, ENOUGH_KINDS = 1050, 1200
SCARCE_PITCH_TOLERANCE = 0.5  # semitones, since the pitch of the chosen units is further off
# A hurried speaker slurs, so up to this share more is asked of each length. The search then prefers
# the units that were said with care.
HURRIED_SYLLABLE_SECONDS, UNHURRIED_SYLLABLE_SECONDS, HURRIED_LENGTHENING = 0.19, 0.22, 0.3


def _scarcity(syllables: int) -> float:
    return float(np.interp(syllables, (FEW_SYLLABLES, ENOUGH_SYLLABLES), (1, 0)))


def syllable_seconds(units: Array) -> float:
    return float(lengths(units).sum() / layout.RATE / is_vowel(units["context"]).sum())


def _pace(units: Array, syllables: int) -> float:
    """Towards an ordinary pace, as far as the units bear it."""
    seconds = syllable_seconds(units)
    slowing = 1 - SCARCE_SLOWING * _scarcity(syllables)
    return round(float(min(max(seconds / ORDINARY_SYLLABLE_SECONDS, 0.95) * slowing, 1.3)), 2)


def fit_settings(
    units: Array, options: Options, has_room: bool, has_default_prosody: bool = False
) -> Array:
    finals = units["context"][is_vowel(units["context"])]
    syllables, kinds = len(finals), len(np.unique(finals[:, [PARTNER, PHONE, TONE]], axis=0))
    scarcity = max(_scarcity(syllables), float(np.interp(kinds, (FEW_KINDS, ENOUGH_KINDS), (1, 0))))
    settings = WEIGHTS | {
        columns.COMB: COMBS[options.codec],
        columns.CHUNKS: options.chunks,
        columns.PACE: _pace(units, syllables),
    }
    for weight in (columns.PARTNER_WEIGHT, columns.NEIGHBOUR_WEIGHT):
        settings[weight] *= 1 + SCARCE_CONTEXT_GAIN * scarcity
    tolerance = settings[columns.PITCH_TOLERANCE]
    settings[columns.PITCH_TOLERANCE] += (SCARCE_PITCH_TOLERANCE - tolerance) * scarcity
    if has_default_prosody:
        settings |= WITH_DEFAULT_PROSODY
    if has_room:
        settings |= IN_A_ROOM
    if np.mean(units["context"][:, PHRASE_LENGTH] >= SHORTEST_SENTENCE) < MIN_IN_SENTENCES:
        settings[columns.EDGE_WEIGHT] = WORD_LIST_EDGE_WEIGHT
    if options.relax == "context":
        settings[columns.POSITION_WEIGHT] = DOMINANT_POSITION_WEIGHT
    return np.array([settings[number] for number in range(columns.SETTING_COUNT)], np.float32)


def unhurried(durations: DurationModel, units: Array) -> DurationModel:
    limits = (HURRIED_SYLLABLE_SECONDS, UNHURRIED_SYLLABLE_SECONDS)
    factor = 1 + np.interp(syllable_seconds(units), limits, (HURRIED_LENGTHENING, 0))
    return durations._replace(statistics=(durations.statistics * factor).round().astype(np.float32))


def pace_by_choice(settings: Array, durations: DurationModel) -> tuple[Array, DurationModel]:
    """A small change of pace is made by asking for other lengths: dropped periods sound rough."""
    pace, settings = float(settings[columns.PACE]), settings.copy()
    if abs(pace - 1) > SMALL_PACE_CHANGE:
        return settings, durations
    settings[columns.PACE] = 1
    statistics = (durations.statistics / pace**OVERASKING).round().astype(np.float32)
    return settings, durations._replace(statistics=statistics)
