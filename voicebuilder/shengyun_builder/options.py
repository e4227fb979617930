"""What a build can be asked for, and the cost weights that it writes into the pack."""

from typing import NamedTuple

import numpy as np

from shengyun.voice import layout
from shengyun_builder.arrays import Array

WEIGHTS = {
    layout.CONTOUR_WEIGHT: 0.25,
    layout.REGISTER_WEIGHT: 0.12,
    layout.DURATION_WEIGHT: 6.0,
    layout.LEVEL_WEIGHT: 0.015,
    layout.TONE_WEIGHT: 1.5,
    layout.PARTNER_WEIGHT: 5.0,
    layout.NEIGHBOUR_WEIGHT: 3.0,
    layout.EDGE_WEIGHT: 4.0,
    layout.POSITION_WEIGHT: 0.15,
    layout.PENALTY_WEIGHT: 0.025,
    layout.JOIN_WEIGHT: 0.3,
    layout.SPECTRUM_JOIN_WEIGHT: 7.0,
    layout.PITCH_JOIN_WEIGHT: 0.15,
    layout.LEVEL_JOIN_WEIGHT: 0.07,
    layout.SPLIT_SYLLABLE_WEIGHT: 0.5,
    layout.PRESELECTED: 80,
    layout.CHUNKS: 1,
    layout.PITCH_TOLERANCE: 0.3,
    layout.DURATION_TOLERANCE: 0.15,
    layout.LEVEL_TOLERANCE: 2.0,
    layout.COMB: 0.5,
    layout.BRIGHTNESS: 0.7,
    layout.PACE: 1.0,
}
# To relax phonetic context first, position must outweigh all that context can cost.
DOMINANT_POSITION_WEIGHT = 8.0
# A voice is brought towards an ordinary pace, as far as its units bear it.
ORDINARY_SYLLABLE_SECONDS, PACES = 0.27, (0.95, 1.35)

CHOICES = {
    "pruning": ("usage", "isodata", "three-level"),
    "features": ("mfcc", "fbank"),
    "relax": ("position", "context"),
    "durations": ("z-score", "raw"),
    "intonation": ("own", "standard"),
    "codec": (layout.GSM, layout.OPUS),
}


class Options(NamedTuple):
    max_size: int = 7_000_000
    name: str = ""
    licence: str = ""
    credit: str = ""
    pruning: str = CHOICES["pruning"][0]
    features: str = CHOICES["features"][0]
    relax: str = CHOICES["relax"][0]
    durations: str = CHOICES["durations"][0]
    intonation: str = CHOICES["intonation"][0]
    codec: str = CHOICES["codec"][0]
    chunks: bool = True


def settings_for(options: Options, syllable_seconds: float) -> Array:
    settings = np.array([WEIGHTS[number] for number in range(layout.SETTING_COUNT)], np.float32)
    settings[layout.CHUNKS] = options.chunks
    settings[layout.PACE] = round(np.clip(syllable_seconds / ORDINARY_SYLLABLE_SECONDS, *PACES), 2)
    if options.relax == "context":
        settings[layout.POSITION_WEIGHT] = DOMINANT_POSITION_WEIGHT
    return settings
