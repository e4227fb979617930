"""The acoustic model: a small network that tells, for each frame, which third of a phone it is."""

from functools import cache

import numpy as np
from scipy import special

from shengyun.core.phonology.phones import PHONES
from shengyun.runtime.resources import data_path
from shengyun_builder.common.arrays import Array

MODEL = data_path("builder", "listener.npz")
THIRDS = 3
CLASSES = len(PHONES) * THIRDS  # of which silence uses only its first
NEARBY = np.array([-12, -8, -5, -3, -2, -1, 0, 1, 2, 3, 5, 8, 12])  # the frames that it sees
DEPTH = 9.0  # nats below the speech's level, past which all is silence
PRIOR_SHARE = 0.7


def normalised(bands: Array) -> Array:
    """Log mel frames, less the level and most of the colour of the microphone and the speaker."""
    levels = special.logsumexp(bands, axis=1)
    speech = bands[levels >= np.percentile(levels, 90) - 4]
    usual = special.logsumexp(speech, axis=0) - np.log(len(speech))
    # A word or two are too few to tell the colour by.
    trust = len(speech) / (len(speech) + 40)
    floor = (
        trust * usual + (1 - trust) * special.logsumexp(usual) - (1 - trust) * np.log(len(usual))
    )
    return np.asarray(np.logaddexp(bands - floor, -DEPTH) / 3 + 1, np.float32)


def in_context(frames: Array) -> Array:
    nearby = (np.arange(len(frames))[:, None] + NEARBY).clip(0, len(frames) - 1)
    return np.asarray(frames[nearby].reshape(len(frames), -1))


def activations(layers: list[Array], inputs: Array) -> list[Array]:
    """The inputs of each layer, and then the logits. A layer's last row is its bias."""
    found = [inputs]
    for layer in layers:
        summed = found[-1] @ layer[:-1] + layer[-1]
        found.append(summed if layer is layers[-1] else np.maximum(summed, 0))
    return found


@cache
def _model() -> tuple[list[Array], Array]:
    with np.load(MODEL) as stored:
        *layers, priors = (stored[name].astype(np.float32) for name in stored.files)
    return layers, priors


def hear(bands: Array) -> Array:
    """How much less likely each class is than each frame's best, as a negative log."""
    layers, priors = _model()
    scores = activations(layers, in_context(normalised(bands)))[-1] - PRIOR_SHARE * priors
    return np.asarray(scores - scores.max(axis=1, keepdims=True))
