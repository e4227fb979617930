"""Takes a room's steady noise and late echo out of recordings, with a Wiener filter.

A codec and joins make both far more audible than they are in the recording itself.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy import ndimage, signal

from shengyun.core.formats.voice.layout import RATE
from shengyun.core.phonology.phones import FIRST_ENGLISH, SONORANT
from shengyun_builder.align.corpus import Aligned
from shengyun_builder.analysis.load import PAD
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import SORTS, phones_of

WINDOW, STEP = 512, 128
FRAMING = {"window": "hann", "nperseg": WINDOW, "noverlap": WINDOW - STEP}
QUIET_STEPS, MIN_WITH_PAUSES = 9, 0.25
ECHO_DELAY = 5  # steps; earlier echo is part of the voice's colour
ECHO_KEPT = 0.76  # of its power at each step, which is a reverberation time of 0.4 s
ECHO_PERCENTILE, MAX_ECHO = 8, 0.06
# Below both of these shares of the speech's power, filtering costs more than it gains.
MIN_NOISE, MIN_ECHO = 10**-4.2, 10**-2.2
OVER_NOISE, OVER_ECHO = 2.0, 1.2  # both come in bursts above their means
MIN_GAIN, MEMORY = 0.22, 0.92
# The hertz over which the cut in a voiceless consonant, in decibels, ends; and the steps at its
# start and end that are left alone, since the voice may truly linger or begin there.
VOICE_BAND, VOICELESS_CUT, VOICING_STEPS = (400, 900), 9.0, (2, 1)


class Room(NamedTuple):
    """Each has a value for each frequency."""

    noise: Array  # power
    echo: Array  # its power, against that of the sound that it follows


def short_time_spectra(samples: Array) -> Array:
    return np.asarray(signal.stft(samples.astype(np.float32), **FRAMING)[2].T)


def _history(power: Array) -> Array:
    return np.asarray(signal.lfilter([0] * ECHO_DELAY + [1 - ECHO_KEPT], [1, -ECHO_KEPT], power, 0))


def _background(power: Array, bounds: Array) -> Array | None:
    """The spectrum of the quietest pause. A recording that is cut tight has none."""
    spoken = np.zeros(len(power), bool)
    for start, end in (bounds - PAD).clip(0) // STEP:
        spoken[start : end + 1] = True
    spoken = ndimage.maximum_filter1d(spoken, QUIET_STEPS + 2, mode="constant", cval=True)
    pauses = ndimage.uniform_filter1d(power, QUIET_STEPS, axis=0)[~spoken].clip(0)
    return pauses[np.log(pauses + 1e-6).mean(axis=1).argmin()] if len(pauses) else None


def _echo(powers: list[Array], noise: Array) -> Array:
    """Where a sound stops dead, only echo is left, so it bounds how far the level can fall."""
    now, earlier = (
        ndimage.uniform_filter1d(np.vstack(each), 17, axis=1)
        for each in (powers, [_history(power) for power in powers])
    )
    audible = earlier > np.maximum(100 * noise, np.median(earlier, axis=0))
    shares = [
        np.percentile(left[heard] / sound[heard], ECHO_PERCENTILE) if heard.any() else 0.0
        for left, sound, heard in zip(now.T, earlier.T, audible.T, strict=True)
    ]
    return np.asarray(ndimage.median_filter(shares, 33).clip(0, MAX_ECHO))


def measure_room(recordings: Iterable[tuple[Array, Array]]) -> Room | None:
    """From analysed recordings, each with its phones' bounds. None if they are clean."""
    powers, backgrounds = [], []
    for samples, bounds in recordings:
        powers.append(
            ndimage.uniform_filter1d(np.abs(short_time_spectra(samples[PAD:-PAD])) ** 2, 5, axis=1)
        )
        if (background := _background(powers[-1], bounds)) is not None:
            backgrounds.append(background)
    noise = np.zeros(WINDOW // 2 + 1)
    if len(backgrounds) >= MIN_WITH_PAUSES * len(powers):
        noise = np.median(backgrounds, axis=0)
    echo, speech = _echo(powers, noise), np.mean([power.sum(axis=1).mean() for power in powers])
    is_clean = noise.sum() < MIN_NOISE * speech and np.median(echo) < MIN_ECHO
    return None if is_clean else Room(noise, echo)


def _stray_voice(aligned: Aligned, steps: int) -> Array:
    """Gains by step and frequency, which take a vowel's echo out of a voiceless consonant."""
    phones = phones_of(aligned.utterance.phrases)
    is_voiceless = np.zeros(steps)
    for start, end in aligned.bounds[(SORTS[phones] < SONORANT) & (phones < FIRST_ENGLISH)]:
        is_voiceless[start // STEP + VOICING_STEPS[0] : end // STEP - VOICING_STEPS[1]] = 1
    hertz = np.fft.rfftfreq(WINDOW, 1 / RATE)
    cut = np.interp(hertz, VOICE_BAND, (VOICELESS_CUT, 0))
    return np.asarray(10 ** (np.outer(ndimage.uniform_filter1d(is_voiceless, 3), cut) / -20))


def clean(samples: Array, room: Room, aligned: Aligned | None = None) -> Array:
    spectra = short_time_spectra(samples)
    power = np.abs(spectra) ** 2
    unwanted = OVER_NOISE * room.noise + OVER_ECHO * room.echo * _history(power) + 1e-6
    speech = np.zeros(power.shape[1])
    for at, (own, rest) in enumerate(zip(power, unwanted, strict=True)):
        # Leaning on the last frame's estimate keeps what is left of the noise from twittering.
        speech = MEMORY * speech + (1 - MEMORY) * np.maximum(own - rest, 0)
        gain = np.maximum(speech / (speech + rest), MIN_GAIN)
        spectra[at] *= gain
        speech = gain**2 * own
    if aligned:
        spectra *= _stray_voice(aligned, len(spectra))
    return np.asarray(signal.istft(spectra.T, **FRAMING)[1][: len(samples)])
