"""Moves the HMM's boundary after a voiceless initial to where voicing really starts.

The boundary before it stays: voicing often lingers into the closure or the frication.
"""

import numpy as np

from shengyun.core.phonology.phones import FIRST_ENGLISH, SONORANT
from shengyun_builder.analysis.pitch import PITCH_HOP, stretches
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import SORTS

REACH = 400  # samples
SHORTEST = 320


def refine(bounds: Array, phones: Array, hertz: Array) -> Array:
    bounds = bounds.copy()
    onsets = stretches(hertz > 0)[:, 0] * PITCH_HOP
    for unit in np.flatnonzero((SORTS[phones] < SONORANT) & (phones < FIRST_ENGLISH)):
        inside = (onsets >= bounds[unit, 0] + SHORTEST) & (onsets <= bounds[unit + 1, 1] - SHORTEST)
        near = onsets[inside & (np.abs(onsets - bounds[unit, 1]) <= REACH)]
        if len(near):
            bounds[unit, 1] = bounds[unit + 1, 0] = near[-1]
    return bounds
