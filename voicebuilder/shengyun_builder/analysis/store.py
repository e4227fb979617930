"""Analyses each recording once, and keeps the result on disk so memory stays flat."""

from pathlib import Path

import numpy as np

from shengyun_builder.analysis.load import load_speech
from shengyun_builder.analysis.marks import place_marks
from shengyun_builder.analysis.pitch import track_pitch
from shengyun_builder.analysis.spectra import fbank
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.jobs import code_version, fingerprint, save
from shengyun_builder.errors import UnusableError


def analysis_path(audio: Path, cache: Path) -> Path:
    try:
        key = fingerprint(audio.read_bytes(), code_version("analysis/*.py"))
    except OSError as error:
        raise UnusableError(f"unreadable: {error.strerror}") from error
    return cache / "analysis" / f"{key}.npz"


def analyse(job: tuple[Path, Path]) -> str:
    """Analyse an audio file into a cache file; returns why it is unusable, or nothing."""
    audio, destination = job
    try:
        samples = load_speech(audio)
    except UnusableError as error:
        return str(error)
    hertz = track_pitch(samples)
    if np.count_nonzero(hertz) < 8:
        return "silent: no voiced speech"
    arrays: dict[str, Array] = {
        "samples": samples.round().astype(np.int16),
        "hertz": hertz.astype(np.float32),
        "marks": place_marks(samples, hertz),
        "fbank": fbank(samples),
    }
    save(destination, arrays)
    return ""


def fetch(analysis: Path, *names: str) -> list[Array]:
    with np.load(analysis) as stored:
        return [stored[name] for name in names]
