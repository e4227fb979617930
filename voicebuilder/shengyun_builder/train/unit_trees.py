"""One CART for each context-dependent unit: a phone or half of one, by its neighbour's class."""

import numpy as np

from shengyun.core.formats.voice.layout import CLASSES, SECOND_HALF
from shengyun.core.phonology.phones import MANNER, MEDIAL, OFFSET, ONSET
from shengyun_builder.analysis.spectra import mfcc
from shengyun_builder.bridge.columns import NEXT, PARTNER, PHONE, PREVIOUS
from shengyun_builder.common.arrays import Array, groups
from shengyun_builder.common.context_rows import is_vowel
from shengyun_builder.train.cart import Node, grow

MIN_IN_LEAF = 50  # which gives the paper's leaves of 50 to 100
EDGES_AND_MIDDLE = [0, 2, 4]
CONTOUR_SHARE = 0.3  # of a final's variance, so that trees also tell tones apart

Forest = dict[int, Node]  # by unit type


def unit_types(units: Array) -> Array:
    """A unit's kind and class, as `selection.preselect` finds them."""
    rows, part = units["context"], units["part"]
    whole = np.where(
        is_vowel(rows), np.take(MANNER, rows[:, PARTNER]), np.take(MEDIAL, rows[:, PARTNER])
    )
    classes = np.choose(
        part, [whole, np.take(OFFSET, rows[:, PREVIOUS]), np.take(ONSET, rows[:, NEXT])]
    )
    return np.asarray((2 * rows[:, PHONE].astype(int) + (part == SECOND_HALF)) * CLASSES + classes)


def spectral_vectors(units: Array, features: str, three_frames: bool = False) -> Array:
    """Standardised spectra across each unit: 12 cepstra a slice, or 13 for three frames."""
    slices = units["fbank"].astype(np.float32)[:, EDGES_AND_MIDDLE if three_frames else slice(None)]
    if features == "mfcc":
        slices = mfcc(slices)[..., 0 if three_frames else 1 :]
    vectors = slices.reshape(len(units), -1)
    return np.asarray((vectors - vectors.mean(axis=0)) / (vectors.std(axis=0) + 1e-6))


def tree_vectors(units: Array, features: str) -> Array:
    spectra = spectral_vectors(units, features)
    contours = units["contour"] * is_vowel(units["context"])[:, None]
    spread = contours[contours[:, 0] > 0].std() + 1e-6
    scale = np.sqrt(CONTOUR_SHARE * spectra.shape[1] / contours.shape[1]) / spread
    return np.hstack([spectra, contours * scale], dtype=np.float32)


def grow_forest(
    units: Array, vectors: Array, least: int = MIN_IN_LEAF, levelled: bool = False
) -> Forest:
    return {
        unit_type: grow(units["context"], vectors, members, least, levelled)
        for unit_type, members in groups(unit_types(units)).items()
    }
