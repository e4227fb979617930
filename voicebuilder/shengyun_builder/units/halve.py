"""Cuts each phone in two where a join is least heard, so that transitions stay as recorded."""

from functools import partial
from pathlib import Path

import numpy as np

from shengyun.core.formats.voice.layout import FIRST_HALF, SECOND_HALF
from shengyun.core.phonology.phones import PHONES, STOP
from shengyun_builder.align.corpus import Aligned
from shengyun_builder.analysis import spectra
from shengyun_builder.analysis.marks import mark_positions
from shengyun_builder.analysis.store import fetch
from shengyun_builder.bridge.columns import PHONE
from shengyun_builder.common.arrays import Array, groups
from shengyun_builder.common.context_rows import sorts
from shengyun_builder.common.jobs import cached, code_version, each, fingerprint
from shengyun_builder.units.measure import measure_edges

# Where in a phone the cut may be. A stop's is in its closure, and any other at the sound that is
# most like the middle of all its examples, so that any two halves meet at much the same spectrum.
STOP_PLACES, OTHER_PLACES = np.linspace(0.1, 0.6, 11), np.linspace(0.35, 0.6, 11)
OFF_CENTRE = 10.0  # squared log power a channel, for a squared share of the phone
CLOSURE_WINDOW = 160


def _shapes(bands: Array) -> Array:
    return np.asarray(bands - bands.mean(axis=-1, keepdims=True, dtype=np.float32))


def _halve_utterance(usual: Array, job: tuple[Aligned, Array]) -> Array:
    aligned, phones = job
    samples, hertz, marks, bands = fetch(
        aligned.utterance.analysis, "samples", "hertz", "marks", "fbank"
    )
    positions, is_stop = mark_positions(marks), sorts(phones["context"])[:, None] == STOP
    core = phones["marks"] + phones["faint_marks"] * [1, -1]
    places = np.where(is_stop, STOP_PLACES, OTHER_PLACES)
    times = positions[core[:, :1]] + places * np.diff(positions[core])
    first, end = np.hsplit(phones["marks"], 2)
    options = np.minimum(np.maximum(np.searchsorted(positions, times), first + 1), end - 1)
    options = np.maximum(options, first)
    frames = bands[(positions[options] // spectra.HOP).clip(0, len(bands) - 1)]
    gaps = _shapes(frames) - usual[phones["context"][:, PHONE], None]
    power = (spectra.windows(samples, positions[options].ravel(), CLOSURE_WINDOW) ** 2).sum(axis=1)
    unusual = (gaps**2).mean(axis=-1) + OFF_CENTRE * (places - 0.5) ** 2
    best = np.where(is_stop, power.reshape(options.shape), unusual).argmin(axis=1)
    cuts = options[np.arange(len(phones)), best]

    halves = phones.repeat(2)
    halves["part"][::2], halves["part"][1::2] = FIRST_HALF, SECOND_HALF
    halves["marks"][::2, 1] = halves["marks"][1::2, 0] = cuts
    halves["faint_marks"][::2, 1] = halves["faint_marks"][1::2, 0] = 0
    halves["span"] = positions[halves["marks"]]
    measure_edges(halves, samples.astype(np.float32), hertz)
    return halves


def halve_phones(corpus: list[Aligned], phones: Array, cache: Path) -> Array:
    """Two units for each phone, which keep its context, contour and level."""

    def halve() -> dict[str, Array]:
        middles = _shapes(phones["fbank"][:, phones["fbank"].shape[1] // 2].astype(np.float32))
        usual = np.zeros((len(PHONES), spectra.CHANNELS), np.float32)
        for phone, members in groups(phones["context"][:, PHONE]).items():
            usual[phone] = np.median(middles[members], axis=0)
        jobs = [(corpus[n], phones[members]) for n, members in groups(phones["utterance"]).items()]
        return {"units": np.concatenate(list(each("cut", partial(_halve_utterance, usual), jobs)))}

    key = fingerprint(code_version("units/*.py"), phones.tobytes())
    return cached(cache / "units" / f"{key}.npz", halve)["units"]
