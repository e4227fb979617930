"""Warns of what will spoil a voice: noise, an echoing room, a narrow band, several speakers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import ndimage, signal

from shengyun.core.formats.voice.layout import RATE
from shengyun_builder.analysis.load import PAD
from shengyun_builder.analysis.spectra import HOP, fbank, levels, mfcc
from shengyun_builder.common.arrays import Array
from shengyun_builder.corpus.causes import some_of

MIN_SECONDS, MAX_JUDGED = 10, 60
MIN_CLEARANCE = 28.0  # decibels from speech down to the noise
MIN_DECAY = 13.0  # decibels that the level can fall in DECAY_FRAMES
DECAY_FRAMES = 5
MIN_TREBLE = -48.0  # decibels from the middle of the band to its top, in the brightest frames
# Two groups of recordings are two speakers if their pitch, or their timbre, is so far apart.
PITCH_GAP, TIMBRE_GAP, MIN_GROUP = 5.0, 4.5, 0.1


class Condition(NamedTuple):
    seconds: float
    clearance: float
    decay: float
    treble: float
    pitch: float  # semitones
    timbre: Array


def frame_levels(samples: Array) -> Array:
    return levels(samples, np.arange(0, len(samples), HOP))


def clearance(decibels: Array) -> float:
    return float(np.percentile(decibels, 90) - ndimage.uniform_filter1d(decibels, 5).min())


def decay(decibels: Array) -> float:
    """How far the level can fall in DECAY_FRAMES."""
    falls = (decibels[:-DECAY_FRAMES] - decibels[DECAY_FRAMES:])[:-DECAY_FRAMES]
    return float(np.percentile(falls, 98)) if len(falls) else np.inf


def measure(samples: Array, hertz: Array) -> Condition:
    """Of a recording as it is analysed, with its padding."""
    inner = samples[PAD:-PAD].astype(np.float32)
    decibels, bands = frame_levels(inner), fbank(inner)
    frequencies, _, power = signal.spectrogram(inner, RATE, "blackmanharris", 256)
    middle, top = (
        power[(frequencies > a) & (frequencies < b)].mean(0) for a, b in ((300, 3000), (4800, 7000))
    )
    loud = decibels[: len(bands)] > np.percentile(decibels, 90) - 15
    return Condition(
        len(inner) / RATE,
        clearance(decibels),
        decay(decibels),
        float(10 * np.log10((np.percentile(top, 98) + 1e-9) / np.percentile(middle, 90))),
        float(12 * np.log2(np.median(hertz[hertz > 0]))),
        mfcc(bands[loud]).mean(axis=0)[1:],
    )


def _gap(values: Array) -> tuple[float, float, Array]:
    """Of the best split in two: how far apart the halves are, their scatter, and the smaller."""
    ordered, least = np.sort(values), max(int(MIN_GROUP * len(values)), 3)
    splits = range(least, len(values) - least + 1)
    at = min(splits, key=lambda n: n * ordered[:n].var() + (len(values) - n) * ordered[n:].var())
    scatter = np.sqrt(
        (at * ordered[:at].var() + (len(values) - at) * ordered[at:].var()) / len(values)
    )
    lower = values < ordered[at]
    return ordered[at:].mean() - ordered[:at].mean(), scatter, lower == (2 * at <= len(values))


def _other_speaker(conditions: Sequence[Condition]) -> Array | None:
    """Which recordings stand apart. Single words differ too much to tell."""
    if len(conditions) < 10 or np.median([c.seconds for c in conditions]) < 1.5:
        return None
    gap, scatter, apart = _gap(np.array([c.pitch for c in conditions]))
    if gap > max(PITCH_GAP, 3.5 * scatter):
        return apart
    timbres = np.array([c.timbre for c in conditions])
    timbres = (timbres - timbres.mean(axis=0)) / (timbres.std(axis=0) + 1e-6)
    gap, scatter, apart = _gap(timbres @ np.linalg.svd(timbres, full_matrices=False)[2][0])
    return apart if len(conditions) >= 20 and gap > TIMBRE_GAP * scatter else None


def condition_warnings(names: Sequence[str], conditions: Sequence[Condition]) -> list[str]:
    if sum(condition.seconds for condition in conditions) < MIN_SECONDS:
        return []
    room, fall = np.median([condition[1:3] for condition in conditions], axis=0)
    found = []
    if room < MIN_CLEARANCE:
        found.append(f"the recordings are noisy: speech is only {room:.0f} dB above the background")
    elif fall < MIN_DECAY:
        found.append(
            "the recordings have reverberation; come closer, or use a room with soft things"
        )
    if np.mean([condition.treble < MIN_TREBLE for condition in conditions]) > 0.25:
        found.append("the audio is narrow-band, as from a telephone or a Bluetooth headset")
    if (apart := _other_speaker(conditions)) is not None:
        named = some_of([name for name, is_apart in zip(names, apart, strict=True) if is_apart])
        found.append(
            f"there seem to be several speakers or microphones ({named} differ from the rest); "
            "keep one, with --speaker if the table names them"
        )
    return found


def spread_over(count: int, most: int = MAX_JUDGED) -> list[int]:
    """Gives the numbers of evenly spaced recordings, to stand for all `count` of them."""
    return sorted(set(np.linspace(0, count - 1, min(count, most)).astype(int).tolist()))
