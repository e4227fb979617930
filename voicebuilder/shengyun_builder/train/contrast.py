"""Widens the tones, and most those of a speaker who hardly tells them apart.

Templates are averages, so they are flatter than the speech that they come from.
"""

import numpy as np

from shengyun.core.formats.voice.layout import POINTS
from shengyun_builder.bridge.columns import TONE, TONE_AFTER, TONE_BEFORE
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import is_vowel
from shengyun_builder.train.templates import table_of

TONES = range(1, 6)
# Semitones between the first and third tones, late in the syllable.
CLEAR_CONTRAST, WEAK_CONTRAST, LATE = 9.5, 6.2, 3
MIN_EMPHASIS = 0.65  # the share that even a clear speaker is given
# The rest is in semitones, as a speaker with a weak contrast is given them.
EMPHASIS = np.array(
    [
        [0.9, 1.05, 1.05, 1.05, 1.05],
        [-0.75, -1.35, -1.05, 0.15, 1.2],
        [-0.9, -1.5, -2.1, -2.25, -1.95],
        [1.35, 1.65, 1.05, -0.3, -1.5],
        [-0.45, -0.6, -0.75, -0.9, -0.9],
    ]
)
# A voice cannot jump, so a syllable starts near where the last one ended.
CARRY_OVER = np.array([0.7, 0.35, 0.1, 0, 0])
# A high point is raised before a low tone.
RAISING = {
    (1, 3): [0.7] * POINTS,
    (2, 2): [0, 0, 0.3, 0.6, 0.8],
    (2, 3): [0, 0.2, 0.6, 1.2, 1.5],
    (4, 3): [0.7, 0.7, 0.4, 0, -0.5],
}


def _shortfall(rows: Array, predicted: Array) -> float:
    """From 0, for a clear speaker, to 1."""
    high, low = (predicted[is_vowel(rows) & (rows[:, TONE] == tone), LATE] for tone in (1, 3))
    if not (len(high) and len(low)):
        return 0.0
    lacking = CLEAR_CONTRAST - (high.mean() - low.mean())
    return float(np.clip(lacking / (CLEAR_CONTRAST - WEAK_CONTRAST), 0, 1))


def emphasis_for(templates: Array) -> Array:
    """What is added to them, at most."""
    added = np.zeros_like(templates)
    for tone, emphasis in zip(TONES, EMPHASIS, strict=True):
        table_of(added, TONE)[tone, :POINTS] = emphasis
        for before, earlier in zip(TONES, EMPHASIS, strict=True):
            carried = (earlier[-1] - emphasis[0]) * CARRY_OVER
            table_of(added, TONE, TONE_BEFORE)[tone, before, :POINTS] = carried
    for (tone, after), raised in RAISING.items():
        table_of(added, TONE, TONE_AFTER)[tone, after, :POINTS] = raised
    return added


def with_clear_tones(templates: Array, rows: Array, predicted: Array) -> Array:
    """`predicted` is what the templates expect of the corpus's context rows."""
    added = max(_shortfall(rows, predicted), MIN_EMPHASIS) * emphasis_for(templates)
    return np.asarray(np.round(templates + added, 2), np.float32)
