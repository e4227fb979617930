"""Cuts aligned utterances into phones at pitch marks, and measures each phone."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from shengyun.core.formats.voice.layout import BANDS, BASE_HERTZ, POINTS, RATE
from shengyun.core.phonology.phones import STOP
from shengyun.core.phonology.phrase import BREATH, COMMA, PROSODIC_PHRASE
from shengyun.runtime.analysis.phrases import Phrase, Syllable
from shengyun_builder.align.corpus import Aligned
from shengyun_builder.analysis import spectra
from shengyun_builder.analysis.marks import mark_positions
from shengyun_builder.analysis.pitch import PITCH_HOP
from shengyun_builder.analysis.store import fetch
from shengyun_builder.bridge.columns import SYLLABLE, WIDTH
from shengyun_builder.common.arrays import Array, compiled
from shengyun_builder.common.context_rows import context_rows, sorts
from shengyun_builder.common.jobs import cached, code_version, each, fingerprint

LONGEST_CLOSURE = int(0.12 * RATE)
# The aligner gives a phrase's faint onset and decay to the pause, but without them it sounds cut.
LONGEST_ONSET, LONGEST_DECAY = int(0.05 * RATE), int(0.1 * RATE)
INAUDIBLE = 22.0  # decibels; speech is at about 70
RISE = 4.0  # decibels, by which a breath or the next sound announces itself
SLICES = 5  # of a unit's spectrum: its first frame, three inside, and its last

UNIT = np.dtype(
    [
        ("utterance", "i4"),
        ("context", "u1", WIDTH),
        ("part", "u1"),
        ("phone_length", "i4"),
        ("marks", "i4", 2),  # the first, and the one after the last
        ("faint_marks", "i4", 2),  # of onset and of decay
        ("span", "i4", 2),  # in samples
        ("contour", "f4", POINTS),  # semitones
        ("voiced", "f4"),  # share of frames
        ("periodicity", "f4"),  # how like its next a period is, from 0 to 1
        ("jump", "f4"),  # largest step in F0 between frames, in semitones
        ("level", "f4"),
        ("peak_rate", "f4"),  # waveform peaks a second
        ("misfit", "f4"),
        ("edge_pitch", "f4", 2),  # 0 if unvoiced
        ("edge_level", "f4", 2),
        ("edge_spectrum", "f4", (2, BANDS)),
        ("fbank", "f2", (SLICES, spectra.CHANNELS)),
    ]
)


def lengths(units: Array) -> Array:
    return np.asarray(units["span"][:, 1] - units["span"][:, 0])


def _as_spoken(phrases: list[Phrase], bounds: Array) -> Iterator[Phrase]:
    """Phrases that end where the speaker paused. Short pauses become the closures of stops."""
    unit = 0
    syllables: list[Syllable] = []
    sort = np.concatenate([sorts(context_rows(phrase)) for phrase in phrases])
    for phrase in phrases:
        sizes = np.bincount(context_rows(phrase)[:, SYLLABLE])
        for number, (syllable, size) in enumerate(zip(phrase.syllables, sizes, strict=True), 1):
            unit += size
            punctuated = number == len(phrase.syllables)
            syllables.append(
                syllable._replace(boundary=PROSODIC_PHRASE) if punctuated else syllable
            )
            gap = bounds[unit, 0] - bounds[unit - 1, 1] if unit < len(bounds) else RATE
            if gap < LONGEST_CLOSURE and not punctuated and sort[unit] == STOP:
                bounds[unit, 0] -= gap
            elif gap > 0:
                yield Phrase(syllables, phrase.ending if punctuated else BREATH)
                syllables = []


def _contexts(phrases: list[Phrase], bounds: Array) -> Array:
    rows, continues = [], False
    for phrase in _as_spoken(phrases, bounds):
        rows.append(context_rows(phrase, continues))
        continues = phrase.ending <= COMMA
    return np.vstack(rows)


def _fading(samples: Array, edge: int, reach: int) -> int:
    """How far sound keeps fading away from an edge, within a signed `reach`."""
    steps = np.arange(0, reach, np.sign(reach) * PITCH_HOP or 1)
    levels = spectra.levels(samples, (edge + steps).clip(0, len(samples) - 1))
    over = (levels < INAUDIBLE) | (levels > np.minimum.accumulate(levels) + RISE)
    return int(steps[over.argmax()]) if over.any() else reach


def _with_onsets_and_decays(samples: Array, bounds: Array) -> Array:
    widened = bounds.copy()
    gaps = np.append(bounds[:, 0], len(samples)) - np.append(0, bounds[:, 1])
    for unit in np.flatnonzero(gaps[:-1] > 0):
        widened[unit, 0] += _fading(samples, bounds[unit, 0], -min(LONGEST_ONSET, gaps[unit] // 2))
    for unit in np.flatnonzero(gaps[1:] > 0):
        widened[unit, 1] += _fading(
            samples, bounds[unit, 1], min(LONGEST_DECAY, gaps[unit + 1] // 2)
        )
    return widened


def _end_with_voicing(bounds: Array, hertz: Array) -> None:
    """The creak before a pause carries no tone, so a little of it counts as decay."""
    for unit in np.flatnonzero(bounds[:, 1] != np.append(bounds[1:, 0], -1)):
        first, last = bounds[unit] // PITCH_HOP
        voiced = first + np.flatnonzero(hertz[first:last])
        if len(voiced):
            bounds[unit, 1] = max(voiced[-1], (first + 2 * last) // 3) * PITCH_HOP


def _measure_pitch(unit: np.void, core: Array, semitones: Array, voiced: Array) -> None:
    first = core[0] // PITCH_HOP
    frames = np.arange(first, max(core[1] // PITCH_HOP, first + 1)).clip(0, len(voiced) - 1)
    known = frames[voiced[frames]]
    unit["voiced"] = voiced[frames].mean()
    if len(known):
        points = first + (np.arange(POINTS) + 0.5) / POINTS * len(frames)
        unit["contour"] = np.interp(points, known, semitones[known])
        unit["jump"] = np.abs(np.diff(semitones[known[2:-2]])).max(initial=0)


@compiled
def _likenesses(samples: Array, marks: Array, positions: Array) -> Array:
    """Of each period to the next; 0 where it is unvoiced."""
    found = np.zeros(len(marks))
    for mark in np.flatnonzero(marks[:-1]):
        start, period = positions[mark], positions[mark + 1] - positions[mark]
        ours = samples[start : start + period]
        for lag in range(period - 1, min(period + 2, len(samples) - start - period)):
            theirs = samples[start + lag : start + lag + period]
            scale = np.sqrt((ours * ours).sum() * (theirs * theirs).sum()) + 1
            found[mark] = max(found[mark], (ours * theirs).sum() / scale)
    return found


def _semitones(hertz: Array) -> Array:
    return np.asarray(12 * np.log2(np.maximum(hertz, BASE_HERTZ) / BASE_HERTZ))


def measure_edges(units: Array, samples: Array, hertz: Array) -> None:
    spans = units["span"]
    edges = spans.ravel()
    units["edge_level"] = spectra.levels(samples, edges).reshape(-1, 2)
    units["edge_spectrum"] = spectra.boundary_spectra(samples, edges).reshape(-1, 2, BANDS)
    voiced, semitones = hertz > 0, _semitones(hertz)
    around = (np.round(spans / PITCH_HOP).astype(int)[..., None] + [-2, 0, 2]).clip(
        0, len(hertz) - 1
    )
    units["edge_pitch"] = np.median(semitones[around], axis=-1) * voiced[around].all(axis=-1)


def measure_utterance(aligned: Aligned) -> Array:
    samples, hertz, marks, bands = fetch(
        aligned.utterance.analysis, "samples", "hertz", "marks", "fbank"
    )
    samples, bounds = samples.astype(np.float32), aligned.bounds.copy()
    units = np.zeros(len(bounds), UNIT)
    units["context"], units["misfit"] = (
        _contexts(aligned.utterance.phrases, bounds),
        aligned.misfits,
    )
    positions = mark_positions(marks)
    between = (positions[1:] + positions[:-1]) / 2
    units["marks"] = np.searchsorted(between, _with_onsets_and_decays(samples, bounds))
    _end_with_voicing(bounds, hertz)
    units["faint_marks"] = np.abs(units["marks"] - np.searchsorted(between, bounds))
    units["span"] = spans = positions[units["marks"]]

    core_marks = units["marks"] + units["faint_marks"] * [1, -1]
    likeness = np.append(0, np.cumsum(_likenesses(samples, marks, positions)))[core_marks]
    units["periodicity"] = (np.diff(likeness) / np.maximum(np.diff(core_marks), 1)).ravel()
    units["phone_length"] = lengths(units)
    measure_edges(units, samples, hertz)
    voiced, semitones = hertz > 0, _semitones(hertz)
    slices = np.linspace(spans[:, 0], np.maximum(spans[:, 1] - 1, spans[:, 0]), SLICES, axis=1)
    units["fbank"] = bands[(slices // spectra.HOP).astype(int).clip(0, len(bands) - 1)]

    sizes = np.maximum(lengths(units), 1)
    energy = np.append(0, np.cumsum(samples.astype(float) ** 2))[spans]
    units["level"] = 10 * np.log10(np.diff(energy).ravel() / sizes + 1)
    peaks = np.append([0] * 3, np.cumsum(np.diff(np.sign(np.diff(samples))) < 0))[spans]
    units["peak_rate"] = np.diff(peaks).ravel() * RATE / sizes
    for unit, core in zip(units, bounds, strict=True):
        _measure_pitch(unit, core, semitones, voiced)
    return units


def measure_corpus(corpus: list[Aligned], cache: Path) -> Array:
    """Every unit of the corpus, in the order spoken."""

    def measure() -> dict[str, Array]:
        parts = list(each("measure", measure_utterance, corpus))
        units = np.concatenate(parts)
        units["utterance"] = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
        return {"units": units}

    inputs = [
        fingerprint(
            a.utterance.analysis.name, a.utterance.phrases, a.bounds.tobytes(), a.misfits.tobytes()
        )
        for a in corpus
    ]
    key = fingerprint(code_version("units/measure.py"), *inputs)
    return cached(cache / "units" / f"{key}.npz", measure)["units"]
