"""How easily each unit could be taken for another phone, by linear discriminant analysis.

Running speech slurs many units. They are fine where they were spoken, but mislead elsewhere.
"""

import numpy as np
from scipy.special import log_softmax

from shengyun_builder.bridge.columns import PHONE
from shengyun_builder.common.arrays import Array, groups
from shengyun_builder.common.context_rows import is_english, is_vowel
from shengyun_builder.train.unit_trees import spectral_vectors
from shengyun_builder.units.measure import lengths

SHRINKAGE = 0.05  # of the covariance, so that a small corpus has one too
TEMPERATURE = 2.0  # the model is surer than it should be


def _surprise(vectors: Array, phones: Array) -> Array:
    _, labels = np.unique(phones, return_inverse=True)
    means = np.array([vectors[labels == label].mean(axis=0) for label in range(labels.max() + 1)])
    rest = vectors - means[labels]
    covariance = rest.T @ rest / len(rest) + SHRINKAGE * np.eye(rest.shape[1])
    weights = np.linalg.solve(covariance, means.T)
    scores = (vectors @ weights - (means * weights.T).sum(axis=1) / 2) / TEMPERATURE
    return np.asarray(-log_softmax(scores, axis=1)[np.arange(len(labels)), labels])


def confusability(units: Array) -> Array:
    """The negated log probability that a unit is the phone that it should be."""
    phones, result = units["context"][:, PHONE], np.zeros(len(units))
    timing = np.column_stack(
        [3 * np.log(lengths(units) + 80), 3 * units["voiced"], units["level"] / 5]
    )
    vectors = np.hstack([spectral_vectors(units, "mfcc"), timing - timing.mean(axis=0)])
    for kind in groups(is_vowel(units["context"]) + 2 * is_english(units["context"])).values():
        result[kind] = _surprise(vectors[kind], phones[kind])
    return result
