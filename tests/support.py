"""Measurements and commands that tests share. Nothing here uses the engine's own analysis."""

import io
import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
import soundfile

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
SPEAK = [sys.executable, "-m", "shengyun"]
SENTENCE = "今天天气很好，我们一起去公园散步吧。"
HAS_LINKER = bool(shutil.which((os.environ.get("CC") or "cc").split()[0]))
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
BROWSER_OFFLINE = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync"),
]
needs_zig = pytest.mark.skipif(not find_spec("ziglang"), reason="needs Zig: make .venv/zig")


def speak(*words, stdin=b"", env=(), cwd=None):
    command, environment = [*SPEAK, *map(str, words)], {**os.environ, **dict(env)}
    return subprocess.run(
        command, input=stdin, capture_output=True, env=environment, cwd=cwd, timeout=600
    )


def samples_of(audio):
    return np.frombuffer(audio.pcm, np.int16).astype(float)


def pitch_track(samples, rate=16000, lowest=70, highest=620):
    """Hertz of each clearly periodic 5 ms step, by normalised autocorrelation."""
    lags, width = np.arange(rate // highest, rate // lowest), rate // 60
    found = []
    for start in range(0, len(samples) - width - lags[-1], rate // 200):
        frame = samples[start : start + width]
        later = np.lib.stride_tricks.sliding_window_view(samples[start:], width)[lags]
        scores = later @ frame / (np.linalg.norm(later, axis=1) * np.linalg.norm(frame) + 1e-9)
        if scores.max() > 0.8 and frame.std() > 0.2 * samples.std():
            peaks = (scores[1:-1] >= scores[:-2]) & (scores[1:-1] >= scores[2:])
            good = np.flatnonzero(peaks & (scores[1:-1] > 0.9 * scores.max()))
            found += [rate / lags[good[0] + 1]] if len(good) else []
    return np.array(found)


def semitones(hertz, reference):
    return 12 * np.log2(hertz / reference)


def libsndfile_encode(samples):
    stream = io.BytesIO()
    soundfile.write(stream, samples, 16000, "GSM610", format="RAW")
    return stream.getvalue()


def libsndfile_decode(frames):
    kind = {"format": "RAW", "subtype": "GSM610", "samplerate": 16000, "channels": 1}
    return soundfile.read(io.BytesIO(frames), dtype="int16", **kind)[0]
