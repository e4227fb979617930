"""Aligns a whole corpus, and finds the recordings that do not match their text."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from shengyun_builder.align import hmm
from shengyun_builder.align.graph import PAUSE, build_graph
from shengyun_builder.align.refine import refine
from shengyun_builder.align.textgrid import read_bounds
from shengyun_builder.align.utterance import Utterance
from shengyun_builder.analysis.spectra import HOP, mfcc
from shengyun_builder.analysis.store import fetch
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import phones_of
from shengyun_builder.common.jobs import cached, code_version, each, fingerprint
from shengyun_builder.corpus.recording import Skipped
from shengyun_builder.errors import BuildError, UnusableError
from shengyun_builder.recognize.network import MODEL, hear

TRAINING_FRAMES = 300_000  # more would cost time and memory, and change nothing
TYPICAL_LOG_POWER = 14  # subtracted, so that squares keep their precision
# In robust standard deviations above the corpus's usual misfit.
SUSPECT, MISMATCHED = 3.0, 5.0
MIN_COMPARED = 10  # Fewer recordings may be alike by chance, and make any other seem odd.


class Aligned(NamedTuple):
    utterance: Utterance
    bounds: Array  # start and end sample of each unit
    misfits: Array  # of each unit: log-likelihood a frame lost by following the text
    doubt: float  # the utterance's misfit, in standard deviations


def _example(utterance: Utterance) -> hmm.Example:
    (bands,) = fetch(utterance.analysis, "fbank")
    static = mfcc(bands - TYPICAL_LOG_POWER)
    slope = np.gradient(static, axis=0)
    features = np.hstack([static, slope, np.gradient(slope, axis=0)])
    return hmm.make_example(
        features.astype(np.float32), build_graph(utterance.phrases), hear(bands)
    )


def _train(utterances: list[Utterance]) -> hmm.Model:
    examples, frames = [], 0
    for index in np.random.default_rng(0).permutation(len(utterances)):
        example = _example(utterances[index])
        if hmm.fits(len(example.features), example.graph):
            examples.append(example)
            frames += len(example.features)
        if frames > TRAINING_FRAMES:
            break
    if not examples:
        raise BuildError("every recording is too short for its text")
    return hmm.train(examples)


def _align(model: hmm.Model, utterance: Utterance) -> tuple[Array, float]:
    """Start, end and misfit of each unit, and the misfit of the whole."""
    features, graph, _ = example = _example(utterance)
    phones = phones_of(utterance.phrases)
    if not hmm.fits(len(features), graph):
        return np.zeros((len(phones), 3)), np.inf
    path, states = hmm.best_path(model, example)
    moments = hmm.moments_of(features)
    forced = (moments * model.weights[states]).sum(axis=1) + model.offsets[states]
    lost = np.maximum(model.log_likelihoods(moments, model.trained).max(axis=1) - forced, 0)
    spoken = np.flatnonzero(graph.units[path] != PAUSE)
    units = graph.units[path][spoken]
    counts = np.bincount(units)
    starts = spoken[np.cumsum(counts) - counts]
    bounds = np.column_stack([starts, starts + counts]) * HOP
    bounds = refine(bounds, phones, *fetch(utterance.analysis, "hertz"))
    # Speech that the text lacks is forced into pauses, so they count too, within reason.
    whole = np.minimum(lost, 60).sum() / len(spoken)
    return np.column_stack([bounds, np.bincount(units, lost[spoken]) / counts]), float(whole)


def _align_all(utterances: list[Utterance]) -> dict[str, Array]:
    results = list(each("align", partial(_align, _train(utterances)), utterances))
    return {
        "units": np.vstack([units for units, _ in results]),
        "counts": np.array([len(units) for units, _ in results]),
        "misfits": np.array([misfit for _, misfit in results]),
    }


def robust_scores(values: Array) -> Array:
    """Distances from the median, in standard deviations that outliers do not inflate."""
    centre = np.median(values)
    spread = max(1.4826 * np.median(np.abs(values - centre)), 0.1 * abs(centre), 1e-6)
    return np.asarray((values - centre) / spread)


def doubts_of(misfits: Array) -> Array:
    """Tells how much worse each recording fits its text than is usual in its corpus."""
    return robust_scores(np.minimum(misfits, 1e6)) * (len(misfits) >= MIN_COMPARED)


def align_corpus(
    utterances: list[Utterance], cache: Path
) -> tuple[list[Aligned], list[Skipped], list[Skipped]]:
    """The aligned utterances, those left out, and the TextGrids that could not be used."""
    readings = [(utterance.analysis.name, utterance.phrases) for utterance in utterances]
    key = fingerprint(
        code_version("align/*.py", "recognize/network.py"), Path(MODEL).read_bytes(), *readings
    )
    found = cached(cache / "alignments" / f"{key}.npz", partial(_align_all, utterances))
    per_utterance = np.split(found["units"], np.cumsum(found["counts"])[:-1])
    doubts = doubts_of(found["misfits"])
    aligned, skipped, ignored = [], [], []
    for utterance, units, doubt in zip(utterances, per_utterance, doubts, strict=True):
        bounds, misfits = units[:, :2].astype(np.int64), units[:, 2]
        if not bounds.any():
            skipped.append(Skipped(utterance.name, "does not match its text: too short"))
            continue
        if utterance.recording.textgrid:
            length = len(fetch(utterance.analysis, "samples")[0])
            try:
                bounds = read_bounds(
                    utterance.recording.textgrid, utterance.phrases, bounds, length
                )
            except UnusableError as error:
                ignored.append(Skipped(utterance.name, f"{error}; aligned automatically"))
        if doubt > MISMATCHED:
            skipped.append(Skipped(utterance.name, "does not match its text"))
        else:
            aligned.append(Aligned(utterance, bounds, misfits, float(doubt)))
    return aligned, skipped, ignored
