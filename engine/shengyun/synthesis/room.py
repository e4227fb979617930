"""Adds a trace of a small room, which fills the gaps that a codec and joins leave too dead."""

import numpy as np

from shengyun.old_native.kernel import F32, entry, kernel
from shengyun.voice.layout import ROOM

# In samples. They share no factor, so that echoes never pile up into a pitch.
FIRST_ECHO = 160
DELAYS = (211, 137, 83)
FEEDBACK = np.float32(0.7)


@kernel
def diffuse(samples: F32, line: F32) -> None:
    """An all-pass filter, in place, whose delay is the length of `line`."""
    line[:] = 0
    for turn in range(len(samples) // len(line) + 1):
        block = samples[turn * len(line) :][: len(line)]
        for at in range(len(block)):
            stored = block[at] + FEEDBACK * line[at]
            block[at], line[at] = line[at] - FEEDBACK * stored, stored


@entry
def add_room(dry: F32, settings: F32, work: F32, output: F32) -> int:
    """`dry` is used up."""
    level, late = min(settings[ROOM], np.float32(1)), output[FIRST_ECHO:]
    if level:
        for delay in DELAYS:
            diffuse(dry, work[:delay])
        for at in range(len(late)):
            late[at] += level * dry[at]
    return 0
