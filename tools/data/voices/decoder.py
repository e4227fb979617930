"""Kokoro's decoder (iSTFTNet): aligned text features, pitch and energy to samples.

It stands in for the exported one, which is three times slower and lacks the noise that
fricatives are made from.
"""

from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from shengyun_builder.common.arrays import Array, vectorised
from tools.data.voices.convolve import TiledFilter, convolve, upsample

RATE = 24000
PITCH_HOP, HOP, WINDOW = 300, 5, np.hanning(21)[:-1].astype(np.float32)
VOICED_NOISE, UNVOICED_NOISE = 0.003, 0.1 / 3
DILATIONS = (1, 3, 5)


@vectorised
def _moments(signal: Array) -> Array:
    sums = np.zeros((2, signal.shape[1]))
    for row in signal:
        for channel in range(len(row)):
            sums[0, channel] += row[channel]
            sums[1, channel] += row[channel] * row[channel]
    return sums / len(signal)


@vectorised
def _snake(signal: Array, scale: Array, shift: Array, alpha: Array) -> Array:
    """x + sin²(αx) / α of the scaled signal, with a sine that the compiler can vectorise."""
    f = np.float32
    result, turns, inverse = np.empty_like(signal), alpha / f(np.pi), f(1) / alpha
    for at in range(len(signal)):
        for channel in range(signal.shape[1]):
            value = signal[at, channel] * scale[channel] + shift[channel]
            angle = value * turns[channel]
            angle = (angle - np.floor(angle + f(0.5))) * f(np.pi)
            square = angle * angle
            series = f(0.00833302) + square * (f(-0.000198067) + square * f(2.60005e-6))
            sine = angle * (f(1) + square * (f(-0.16666657) + square * series))
            result[at, channel] = value + sine * sine * inverse[channel]
    return result


def _leaky(signal: Array, slope: float) -> Array:
    return np.asarray(np.maximum(signal, np.float32(slope) * signal))


class Decoder:
    def __init__(self, path: Path) -> None:
        with np.load(path) as stored:
            self._weights = dict(stored)
        self._filters = {
            name: TiledFilter(weights, DILATIONS[int(name[-1])] if "convs1" in name else 1)
            for name, weights in self._weights.items()
            if ".convs" in name and weights.ndim == 3
        }

    def __call__(
        self,
        features: Array,
        hertz: Array,
        energy: Array,
        timbre: Array,
        moments: dict[str, Array],
        chance: np.random.Generator,
    ) -> Array:
        """Each layer is normalised by its `moments`. Those that are missing are measured on this
        speech and added, so that later speech can have the very same colour."""
        run = _Run(self._weights, self._filters, timbre, moments)
        return run.generate(run.prepare(features, hertz, energy), run.source(hertz, chance))


class _Run:
    def __init__(
        self,
        weights: dict[str, Array],
        filters: dict[str, TiledFilter],
        timbre: Array,
        moments: dict[str, Array],
    ) -> None:
        self.weights, self.filters, self.timbre, self.moments = weights, filters, timbre, moments

    def layer(self, name: str, signal: Array, stride: int = 1, pad: int | None = None) -> Array:
        result = convolve(signal, self.weights[name], stride, pad)
        return np.asarray(result + self.weights.get(name + ".bias", np.float32(0)))

    def norm(self, name: str, signal: Array) -> tuple[Array, Array]:
        """The scale and shift of each channel."""
        if name not in self.moments:
            self.moments[name] = _moments(signal)
        mean, square = self.moments[name]
        styled = self.timbre @ self.weights[name + ".fc"] + self.weights[name + ".fc.bias"]
        gain, offset = np.split(styled, 2)
        scale = (1 + gain) / np.sqrt(np.maximum(square - mean**2, 0) + 1e-5)
        return scale.astype(np.float32), (offset - mean * scale).astype(np.float32)

    def block(self, name: str, signal: Array) -> Array:
        scale, shift = self.norm(name + ".norm1", signal)
        inner = _leaky(signal * scale + shift, 0.2)
        shortcut = self.layer(name + ".conv1x1", signal)
        if name + ".pool" in self.weights:
            before, middle, after = self.weights[name + ".pool"][..., 0]
            between = inner * after + np.pad(inner[1:], ((0, 1), (0, 0))) * before
            inner = np.hstack([inner * middle, between]).reshape(2 * len(inner), -1)
            inner, shortcut = inner + self.weights[name + ".pool.bias"], shortcut.repeat(2, axis=0)
        inner = self.layer(name + ".conv1", inner)
        scale, shift = self.norm(name + ".norm2", inner)
        inner = self.layer(name + ".conv2", _leaky(inner * scale + shift, 0.2))
        return np.asarray((inner + shortcut) * np.float32(0.5**0.5))

    def prepare(self, features: Array, hertz: Array, energy: Array) -> Array:
        prosody = [
            self.layer("F0_conv", hertz[:, None], 2),
            self.layer("N_conv", energy[:, None], 2),
        ]
        signal = self.block("encode", np.hstack([features, *prosody]))
        reminder = [self.layer("asr_res.0", features), *prosody]
        for number in range(4):
            signal = self.block(f"decode.{number}", np.hstack([signal, *reminder]))
        return signal

    def source(self, hertz: Array, chance: np.random.Generator) -> Array:
        """Magnitudes and phases of nine harmonics and noise."""
        times = (np.arange(len(hertz) * PITCH_HOP) + 0.5) / PITCH_HOP - 0.5
        cycles = np.interp(times, np.arange(len(hertz)), np.cumsum(hertz, dtype=float))
        mix = self.weights["harmonics"].ravel()
        angles = (2 * np.pi * (cycles * PITCH_HOP / RATE % 1)).astype(np.float32)
        tone = 0.1 * sum(share * np.sin(number * angles) for number, share in enumerate(mix, 1))
        noise = np.linalg.norm(mix) * chance.standard_normal(len(times))
        voiced = (hertz > 10).repeat(PITCH_HOP)
        wave = np.where(voiced, tone + VOICED_NOISE * noise, UNVOICED_NOISE * noise)
        wave = np.pad(np.tanh(wave + self.weights["m_source.l_linear.bias"]), 2 * HOP, "reflect")
        spectra = np.fft.rfft(sliding_window_view(wave, len(WINDOW))[::HOP] * WINDOW)
        return np.hstack([np.abs(spectra), np.angle(spectra)], dtype=np.float32)

    def residual(self, name: str, signal: Array) -> Array:
        for step in range(len(DILATIONS)):
            inner = signal
            for half in "12":
                alpha = self.weights[f"{name}.alpha{half}.{step}"].ravel()
                inner = _snake(inner, *self.norm(f"{name}.adain{half}.{step}", inner), alpha)
                inner = self.filters[f"{name}.convs{half}.{step}"](inner)
                inner += self.weights[f"{name}.convs{half}.{step}.bias"]
            inner += signal
            signal = inner
        return signal

    def generate(self, signal: Array, source: Array) -> Array:
        for stage, (stride, pad) in enumerate(((6, 3), (1, 0))):
            signal = upsample(_leaky(signal, 0.1), self.weights[f"ups.{stage}"])
            signal = np.pad(signal, ((stage, 0), (0, 0)), "reflect")
            excitation = self.layer(f"noise_convs.{stage}", source, stride, pad)
            signal += self.residual(f"noise_res.{stage}", excitation)
            signal += self.weights[f"ups.{stage}.bias"]
            blocks = (self.residual(f"resblocks.{3 * stage + n}", signal) for n in range(3))
            signal = np.asarray(sum(blocks)) / 3
        magnitudes, phases = np.hsplit(self.layer("conv_post", _leaky(signal, 0.01)), 2)
        frames = np.fft.irfft(np.exp(magnitudes + 1j * np.sin(phases))) * WINDOW
        samples = np.zeros((len(frames) + 3, HOP))
        for at in range(4):
            samples[at : at + len(frames)] += frames[:, at * HOP : (at + 1) * HOP]
        return np.asarray(samples[2:-2].ravel() * HOP / (WINDOW**2).sum(), np.float32)
