"""Keeps decoded speech in a byte a sample, with an error 40 dB below it at every frequency.

Each block has a step, and the pre-emphasised samples in such steps. Every run passes through
this form, so the speech does not depend on what happens to be remembered.
"""

from typing import Any

import numpy as np

from shengyun.codec.plan import BLOCK
from shengyun.old_native.kernel import I8, I16, I32, kernel
from shengyun.voice.layout import GSM_FRAME

# Steps are made positive, so that cutting off the fraction rounds them.
ROUNDING, LOWEST, HIGHEST = np.float32(512.5), np.float32(512 - 127), np.float32(512 + 127)


@kernel
def emphasise(samples: I16, changes: I32) -> None:
    """`samples` starts with the one before those that are changed."""
    for at in range(len(samples) - 1):
        changes[at] = samples[at + 1] - samples[at] + (samples[at] >> 3)


@kernel
def squeeze(changes: I32, squeezed: I8) -> None:
    """A page."""
    for block in range(GSM_FRAME // BLOCK):
        own, stored = changes[block * BLOCK :], squeezed[block * (BLOCK + 1) :]
        largest: Any = np.int32(0)
        for at in range(BLOCK):
            largest = max(largest, np.int32(abs(own[at])))
        step = min(largest // 127 + 1, 255)
        stored[BLOCK], scale = step - 128, np.float32(1 / step)
        for at in range(BLOCK):
            steps = min(max(np.float32(own[at]) * scale + ROUNDING, LOWEST), HIGHEST)
            stored[at] = np.int32(steps) - 512


@kernel
def expand(value: int, squeezed: I8, samples: I16) -> int:
    """A page. `value` is what this returned for the page before."""
    for block in range(GSM_FRAME // BLOCK):
        stored, output = squeezed[block * (BLOCK + 1) :], samples[block * BLOCK :]
        step = stored[BLOCK] + 128
        for at in range(BLOCK):
            value = value + stored[at] * step - (value >> 3)
            output[at] = min(max(value, -32768), 32767)
    return value
