"""Reads sentence lists and the sound files that go with them."""

from pathlib import Path
from typing import Any

import numpy as np
import soundfile
import soxr
from numpy.typing import NDArray

RATE = 16000
Samples = NDArray[Any]


def read_list(path: Path) -> list[list[str]]:
    """Rows of id, text and, in a device list, the part that must be heard exactly."""
    return [line.split("\t") for line in path.read_text("utf-8").splitlines()]


def load(folder: Path, name: str) -> Samples:
    path = next(p for p in (folder / f"{name}.wav", folder / f"{name}.mp3") if p.exists())
    samples, rate = soundfile.read(path, dtype="float32", always_2d=True)
    return np.asarray(soxr.resample(samples[:, 0], rate, RATE))


def levelled(samples: Samples) -> Samples:
    """At one level, so that loudness earns nothing, and padded."""
    return np.pad(samples * (0.06 / max(samples.std(), 1e-6)), RATE // 5).clip(-1, 1)
