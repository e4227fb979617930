"""Filters blurred vowels and sonorants towards a clear form of the speaker's own.

A room or quick speech blurs a phone in a different way each time, but its average over a corpus
stays distinct. Each frame's spectral envelope is moved towards that average, and away from the
average of all phones, as in speech that is said with care. No other speaker's sound is used.
"""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import ndimage, signal

from shengyun.core.phonology.phones import OFFSET, ONSET, PHONES, SONORANT
from shengyun_builder.align.corpus import Aligned
from shengyun_builder.analysis.spectra import CHANNELS, mel_filters
from shengyun_builder.bridge.columns import NEXT, PHONE, PREVIOUS
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import SORTS, context_rows
from shengyun_builder.pack.cleaning import FRAMING, STEP, short_time_spectra

STAGES = 8  # A phone has an average envelope for each of so many equal parts.
_CLASSES = 1 + max(*ONSET, *OFFSET)
_GROUPS = STAGES * max(len(PHONES), _CLASSES**2)
# An average is half trusted when it has so many frames: a phone's, and then a transition's.
HALF_TRUSTED = (5, 20)
MAX_GAIN = 12.0  # decibels
ENVELOPE_STEPS, GAIN_STEPS = 3, 7  # The envelopes and the gains are smoothed over so many.
FORMANT_WIDTH = 2.5  # mel channels
PULL = 0.5  # the share of the way to its phone's average that an envelope is moved
CONTRAST = 0.5  # the share by which that average's distance from all phones' is increased
SHARPENING = 0.2  # the share by which formants are made to stand out further


class Articulation(NamedTuple):
    """Its envelopes are in decibels for each mel channel."""

    overall: Array
    deviations: Array  # by phone and stage, and then, on top of those, by transition and stage
    trust: Array  # from 0 to 1, by phone and stage
    strength: float  # the share of the filter's gains that is applied


def _envelopes(spectra: Array) -> Array:
    levels = 10 * np.log10(np.abs(spectra) ** 2 @ mel_filters(CHANNELS) + 1e-2)
    return np.asarray(levels - levels.mean(axis=1, keepdims=True))


def _voiced_frames(aligned: Aligned) -> tuple[Array, Array]:
    """Gives the frames in vowels and sonorants, and their groups: by phone, and by transition."""
    rows = np.vstack([context_rows(phrase) for phrase in aligned.utterance.phrases]).astype(int)
    (starts, ends), frames = aligned.bounds.T, np.arange(aligned.bounds[-1, 1] // STEP)
    own = np.searchsorted(ends, frames * STEP, "right")
    is_voiced = (frames * STEP >= starts[own]) & (SORTS[rows[own, PHONE]] >= SONORANT)
    frames, own = frames[is_voiced], own[is_voiced]
    stages = STAGES * (frames * STEP - starts[own]) // (ends - starts)[own]
    before, phones, after = rows[own][:, [PREVIOUS, PHONE, NEXT]].T
    left, right = np.where(stages < STAGES // 2, [before, phones], [phones, after])
    transitions = np.take(OFFSET, left) * _CLASSES + np.take(ONSET, right)
    return frames, np.array([phones, transitions]) * STAGES + stages


def learn_articulation(
    recordings: Iterable[tuple[Array, Aligned]], strength: float = 1.0
) -> Articulation:
    """Each recording is its samples and their alignment."""
    found, groups = [], []
    for samples, aligned in recordings:
        frames, own = _voiced_frames(aligned)
        found.append(_envelopes(short_time_spectra(samples)[frames]))
        groups.append(own)
    envelopes, deviations, trusts = np.vstack(found), np.zeros((2, _GROUPS, CHANNELS)), []
    overall = envelopes.sum(axis=0) / max(len(envelopes), 1)
    rest = envelopes - overall
    for means, members, prior in zip(deviations, np.hstack(groups), HALF_TRUSTED, strict=True):
        counts = np.bincount(members, minlength=_GROUPS)
        np.add.at(means, members, rest / (counts[members, None] + prior))
        rest = rest - means[members]
        trusts.append(counts / (counts + prior))
    return Articulation(overall, deviations, trusts[0], strength)


def _gains(envelopes: Array, aligned: Aligned, model: Articulation) -> Array:
    """Gives decibels by frame and mel channel."""
    frames, (phones, transitions) = _voiced_frames(aligned)
    own = ndimage.uniform_filter1d(envelopes, ENVELOPE_STEPS, axis=0)[frames] - model.overall
    usual = model.deviations[0, phones] + model.deviations[1, transitions]
    wanted = own + PULL * (usual - model.trust[phones, None] * own)
    wanted += CONTRAST * usual
    wanted += SHARPENING * (wanted - ndimage.gaussian_filter1d(wanted, FORMANT_WIDTH, axis=1))
    gains = np.zeros_like(envelopes)
    gains[frames] = model.strength * (wanted - own)
    return np.asarray(ndimage.uniform_filter1d(gains.clip(-MAX_GAIN, MAX_GAIN), GAIN_STEPS, axis=0))


@cache
def _interpolation() -> Array:
    """Gives the matrix that turns a value for each mel channel into one for each frequency."""
    filters = mel_filters(CHANNELS)
    centres, bins = filters.argmax(axis=0), np.arange(len(filters))
    return np.array([np.interp(bins, centres, one) for one in np.eye(CHANNELS)])


def articulate(samples: Array, aligned: Aligned, model: Articulation) -> Array:
    """Each frame keeps its power, its pitch and its phases."""
    spectra = short_time_spectra(samples)
    shaped = spectra * 10 ** (_gains(_envelopes(spectra), aligned, model) @ _interpolation() / 20)
    before, after = (
        np.linalg.norm(each, axis=1, keepdims=True) + 1e-9 for each in (spectra, shaped)
    )
    return np.asarray(signal.istft((shaped * before / after).T, **FRAMING)[1][: len(samples)])
