"""Pitch marks at one phase of the fundamental, so that any two units overlap in step."""

import numpy as np

from shengyun.core.formats.voice.layout import MIN_PERIOD, RATE, UNVOICED_STEP
from shengyun_builder.analysis.pitch import PITCH_HOP, stretches
from shengyun_builder.common.arrays import Array

MAX_PERIOD = 255


def _fundamental_cycles(samples: Array, hertz: Array, start: int, end: int) -> Array:
    """The fundamental's phase, in cycles, over a voiced stretch of frames."""
    times = np.arange(start * PITCH_HOP, min(end * PITCH_HOP, len(samples)))
    track = np.interp(times, np.arange(start, end) * PITCH_HOP, hertz[start:end])
    cycles = np.cumsum(track) / RATE
    window = np.hanning(int(4 * RATE / track.mean()) | 1)
    baseband = np.convolve(samples[times] * np.exp(-2j * np.pi * cycles), window)
    drift = np.unwrap(np.angle(baseband[len(window) // 2 :][: len(times)])) / (2 * np.pi)
    return np.asarray(np.maximum.accumulate(cycles + drift))


def _voiced_marks(samples: Array, hertz: Array) -> list[Array]:
    spans = [
        (start * PITCH_HOP, _fundamental_cycles(samples, hertz, start, end))
        for start, end in stretches(hertz > 0)
    ]
    # Marks go where the glottis closes: the phase at which high-frequency energy gathers.
    sharp = np.append(0, np.diff(samples) ** 2)
    gathered = sum(
        sharp[at : at + len(cycles)] @ np.exp(2j * np.pi * cycles) for at, cycles in spans
    )
    closure = np.angle(gathered) / (2 * np.pi)
    return [at + np.flatnonzero(np.diff(np.floor(cycles - closure))) for at, cycles in spans]


def place_marks(samples: Array, hertz: Array) -> Array:
    """The pack's mark bytes for a whole recording, starting from its first sample."""
    steps: list[int] = []
    position = 0
    for stretch in _voiced_marks(samples, hertz):
        for number, mark in enumerate(stretch.tolist()):
            reach = MAX_PERIOD if number else UNVOICED_STEP * 3 // 2
            while mark - position > reach:
                steps.append(0)
                position += UNVOICED_STEP
            if mark - position >= MIN_PERIOD:
                steps.append(mark - position)
                position = mark
    steps += [0] * ((len(samples) - position) // UNVOICED_STEP)
    return np.array(steps, np.uint8)


def mark_positions(marks: Array) -> Array:
    """The sample of each mark, and of the end of the last."""
    return np.append(0, np.cumsum(np.where(marks, marks, UNVOICED_STEP), dtype=np.int64))
