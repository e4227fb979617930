"""Finds the units that are too odd to keep, and marks the doubtful ones with a penalty."""

from typing import NamedTuple

import numpy as np

from shengyun.core.formats.voice.layout import DURATION_STEP, POINTS
from shengyun.core.phonology.phones import SILENCE, STOP
from shengyun_builder.align.corpus import robust_scores
from shengyun_builder.bridge.columns import AFTER, PHONE, TONE
from shengyun_builder.common.arrays import Array, groups
from shengyun_builder.common.context_rows import is_vowel, sorts
from shengyun_builder.prune.distinctness import confusability
from shengyun_builder.train.unit_trees import unit_types
from shengyun_builder.units.measure import lengths

# Limits on the squared relative deviation of duration, pitch and amplitude, and on their mean.
SALIENCE_LIMITS, SALIENCE_LIMIT = np.array([0.8, 0.12, 1.2]), 0.3
DEPENDENCY_LIMIT, DISTORTION_LIMIT = 3.0, 4.0  # times the phone's usual value
MISFIT_LIMIT = 4.0  # standard deviations
CONTOUR_LIMIT, JUMP_LIMIT = 3.0, 4.0  # semitones
MIN_VOICED = 0.55
MIN_LENGTH = 0.4  # of the phone's usual length
PENALTY_STEPS = 50  # for a unit at one limit
CONFUSION_STEPS = 35  # for each nat
BREATHINESS_STEPS, USUAL_SCATTER = 500, 0.03


class Screening(NamedTuple):
    storable: Array  # the format can hold it
    passed: Array
    penalties: Array
    failures: dict[str, Array]


def _relative(values: Array, keys: Array) -> Array:
    """Each value over the mean of its group."""
    _, inverse, counts = np.unique(keys, return_inverse=True, return_counts=True)
    return np.asarray(values / ((np.bincount(inverse, values) / counts)[inverse] + 1e-9))


def _scores(units: Array, predicted: Array) -> dict[str, Array]:
    """Each criterion's verdict; above 1 is a failure."""
    rows, types = units["context"], unit_types(units)
    phones, is_final = rows[:, PHONE], is_vowel(rows)
    alike = (phones.astype(int) * 16 + rows[:, TONE] * is_final) * 2 + (rows[:, AFTER] == SILENCE)
    amplitude, hertz = 10 ** (units["level"] / 20), 2 ** (units["contour"].mean(axis=1) / 12)
    measures = (lengths(units), np.where(is_final, hertz, 1), amplitude)
    ratios = np.column_stack([_relative(values, alike) for values in measures])
    deviations = (ratios - 1) ** 2
    edges = 10 ** (units["edge_level"] / 20)
    edges[sorts(rows) == STOP, 0] = 0
    misfits = np.zeros(len(units))
    for members in groups(phones).values():
        misfits[members] = robust_scores(units["misfit"][members])
    errors = units["contour"] - predicted[:, :POINTS]
    # Speakers shift their register freely, so that counts half.
    errors -= errors.mean(axis=1, keepdims=True) / 2
    pitch_faults = (
        np.sqrt((errors**2).mean(axis=1)) / CONTOUR_LIMIT,
        units["jump"] / JUMP_LIMIT,
        (1 - units["voiced"]) / (1 - MIN_VOICED),
    )
    salience = np.maximum(
        (deviations / SALIENCE_LIMITS).max(1), deviations.mean(1) / SALIENCE_LIMIT
    )
    return {
        "prosodic salience": np.sqrt(salience),
        "context dependency": _relative(edges.mean(axis=1), types) / DEPENDENCY_LIMIT,
        "quality distortion": is_final
        * _relative(units["peak_rate"] / amplitude, alike)
        / DISTORTION_LIMIT,
        "alignment confidence": np.maximum(
            misfits / MISFIT_LIMIT, (1 - ratios[:, 0]) / (1 - MIN_LENGTH)
        ),
        "pitch against tone": is_final * np.max(pitch_faults, axis=0),
    }


def _breathiness(units: Array) -> Array:
    """How much less periodic a vowel is than its phone usually is, which blurs its tone."""
    lacking, phones = np.zeros(len(units)), units["context"][:, PHONE]
    for members in groups(phones).values():
        own = units["periodicity"][members]
        lacking[members] = np.maximum(np.median(own) - own - USUAL_SCATTER, 0)
    return np.asarray(lacking * is_vowel(units["context"]))


def screen(units: Array, predicted: Array, wanted: Array | bool = True) -> Screening:
    """`predicted` is what the templates expect of each unit."""
    scores = _scores(units, predicted)
    marks = np.diff(units["marks"]).ravel()
    storable = wanted & (marks > 1) & (marks < 256) & (lengths(units) < 255 * DURATION_STEP)
    failures = {name: score > 1 for name, score in scores.items()}
    doubt = sum((2 * np.maximum(score - 0.5, 0)) ** 2 for score in scores.values())
    faults = PENALTY_STEPS * doubt + CONFUSION_STEPS * confusability(units)
    penalties = np.minimum(faults + BREATHINESS_STEPS * _breathiness(units), 255).astype(np.uint8)
    return Screening(
        storable, storable & ~np.any([*failures.values()], axis=0), penalties, failures
    )
