"""Convolutions over arrays of time by channel.

Nearly all of Kokoro's time goes into long filters between many channels. Done in the frequency
domain of short tiles, they need a third of the multiplications.
"""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from shengyun_builder.common.arrays import Array

BLOCK_ROWS = 160  # tiles taken at once: enough for BLAS, and few enough for the cache


def convolve(signal: Array, weights: Array, stride: int = 1, pad: int | None = None) -> Array:
    """`weights` is taps by inputs by outputs."""
    pad = len(weights) // 2 if pad is None else pad
    padded = np.pad(signal, ((pad, pad), (0, 0)))
    reach = len(padded) - len(weights) + 1
    return np.asarray(sum(padded[at : at + reach : stride] @ tap for at, tap in enumerate(weights)))


def upsample(signal: Array, weights: Array) -> Array:
    """A transposed convolution whose stride is half its taps."""
    stride = len(weights) // 2
    spread = np.zeros((len(signal) + 1, stride, weights.shape[2]), np.float32)
    for at, tap in enumerate(weights):
        spread[at // stride :, at % stride][: len(signal)] += signal @ tap
    return spread.reshape(-1, weights.shape[2])[stride // 2 : -(stride // 2)]


@cache
def _transforms(size: int, taps: int) -> tuple[Array, Array, Array]:
    """For the signal, the taps and the products. A complex product takes three real ones."""
    angles = 2 * np.pi * np.outer(np.arange(1, size // 2), np.arange(size)) / size
    cos, sin = np.cos(angles), np.sin(angles)
    real = np.array([np.ones(size), (-1.0) ** np.arange(size)])
    signal = np.vstack([real, cos + sin, cos, sin])
    weights = np.vstack([real, cos, -sin - cos, cos - sin])[:, :taps]
    back = np.vstack([real, 2 * (cos + sin), 2 * sin, -2 * cos]).T[: size - taps + 1] / size
    return signal.astype(np.float32), weights.astype(np.float32), back.astype(np.float32)


class TiledFilter:
    """A convolution that keeps its input's length."""

    def __init__(self, weights: Array, dilation: int = 1) -> None:
        self._taps, self._dilation = len(weights), dilation
        self._forward, spectrum, self._back = _transforms(32 if self._taps > 3 else 16, self._taps)
        self._weights = np.tensordot(spectrum, weights, 1)

    def __call__(self, signal: Array) -> Array:
        (products, size), step = self._forward.shape, len(self._back)
        dilation, (_, inputs, outputs) = self._dilation, self._weights.shape
        count, lead = -(-len(signal) // (step * dilation)), self._taps // 2 * dilation
        tail = count * step * dilation + lead - len(signal)
        # Samples a dilation apart become one row each, and so form an ordinary convolution.
        rows = np.pad(signal, ((lead, tail), (0, 0))).reshape(-1, dilation * inputs)
        tiles = sliding_window_view(rows, size, axis=0)[::step].swapaxes(1, 2)
        result = np.empty((count, step, dilation * outputs), np.float32)
        blocks = max(count * dilation // BLOCK_ROWS, 1)
        for block in range(blocks):
            part = slice(block * count // blocks, (block + 1) * count // blocks)
            spectra = np.empty((products, len(tiles[part]), dilation * inputs), np.float32)
            np.matmul(self._forward, tiles[part], out=spectra.swapaxes(0, 1))
            mixed = spectra.reshape(products, -1, inputs) @ self._weights
            mixed = mixed.reshape(products, -1, dilation * outputs).swapaxes(0, 1)
            np.matmul(self._back, mixed, out=result[part])
        return result.reshape(-1, outputs)[: len(signal)]
