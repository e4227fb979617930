"""Cuts the kept runs and their pitch marks from the recordings, and encodes the runs."""

from functools import partial
from pathlib import Path

import numpy as np

from shengyun.files import replacing
from shengyun.voice.layout import GSM_FRAME
from shengyun_builder.align.corpus import Aligned
from shengyun_builder.analysis.store import fetch
from shengyun_builder.arrays import Array, groups
from shengyun_builder.codec.gsm import CONTEXT, encode_gsm
from shengyun_builder.pack.runs import Runs
from shengyun_builder.work import code_version, each, fingerprint


def kept_marks(corpus: list[Aligned], units: Array) -> bytes:
    parts = []
    for utterance, members in groups(units["utterance"]).items():
        (marks,) = fetch(corpus[utterance].utterance.analysis, "marks")
        parts += [marks[first:end].tobytes() for first, end in units["marks"][members]]
    return b"".join(parts)


def cut_runs(corpus: list[Aligned], runs: Runs) -> list[Array]:
    """Each run's samples, with CONTEXT more on either side."""
    cuts, margin = [], 4 * CONTEXT
    for utterance, members in groups(runs.utterances).items():
        samples = np.pad(fetch(corpus[utterance].utterance.analysis, "samples")[0], margin)
        for start, frames in zip(runs.starts[members] + margin, runs.frames[members], strict=True):
            cuts.append(samples[start - CONTEXT : start + frames * GSM_FRAME + CONTEXT].copy())
    return cuts


def _encode_once(folder: Path, samples: Array) -> bytes:
    path = folder / fingerprint(code_version("codec/*.py"), samples.tobytes())
    if not path.exists():
        with replacing(str(path)) as file:
            file.write(encode_gsm(samples))
    return path.read_bytes()


def encode_runs(cuts: list[Array], cache: Path) -> bytes:
    (cache / "gsm").mkdir(parents=True, exist_ok=True)
    return b"".join(each("encode", partial(_encode_once, cache / "gsm"), cuts))
