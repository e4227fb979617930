"""Makes log mel frames sound like another speaker, room and microphone."""

import numpy as np
from scipy import signal

from shengyun_builder.common.arrays import Array


def _resampled(values: Array, places: Array) -> Array:
    below = places.astype(int).clip(0, len(values) - 2)
    share = (places - below).clip(0, 1)[:, None]
    return np.asarray(values[below] * (1 - share) + values[below + 1] * share)


def _curve(size: int, knots: int, chance: np.random.Generator) -> Array:
    return np.interp(np.linspace(0, knots - 1, size), range(knots), chance.normal(size=knots))


def degrade(bands: Array, labels: Array, chance: np.random.Generator) -> tuple[Array, Array]:
    times = np.arange(0, len(bands) - 1, chance.uniform(0.8, 1.5))
    bands, channels = _resampled(bands, times), np.arange(bands.shape[1])
    # Most of the corpora are of women, so the formants move down more often than up.
    shift = chance.uniform(-0.9, 1.7) * np.minimum(channels + 1, 8) / 8
    bands = _resampled(bands.T, channels + shift + 0.3 * _curve(len(channels), 6, chance)).T
    middle = bands.mean(axis=1, keepdims=True)
    bands = (
        middle + (bands - middle) * chance.uniform(0.75, 1.15) + _curve(len(channels), 7, chance)
    )
    bands += 0.6 * _curve(len(bands), len(bands) // 15 + 2, chance)[:, None]
    power = np.exp(bands + chance.uniform(0, 0.5) * chance.normal(size=bands.shape))
    if chance.random() < 0.5:
        decay = np.exp(-0.138 / chance.uniform(0.1, 0.8))  # by a reverberation time in seconds
        echo = signal.lfilter([0, 0, 1 - decay], [1, -decay], power, axis=0)
        power += echo * 10 ** chance.uniform(-1.8, 0) * np.exp(0.5 * chance.normal(size=echo.shape))
    if chance.random() < 0.7:
        noise = 1.5 * _curve(len(channels), 4, chance) + 0.5 * chance.normal(size=power.shape)
        power += power.mean() * 10 ** chance.uniform(-4.5, -1.3) * np.exp(noise)
    if chance.random() < 0.12:
        power[:, chance.integers(17, 23) :] = power.mean() * 1e-6
    return np.log(power), labels[times.round().astype(int)]
