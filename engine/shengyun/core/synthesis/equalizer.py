"""Restores the treble that the codec and the comb take, and adds any reverb that a pack wants.

The builder asks for no reverb, but released packs do.
"""

from shengyun.core.formats.voice.rows import Tuning
from shengyun.native.kernel import Record, Span, f32, inlined, kernel, room
from shengyun.native.lanes import LANES, Floats, floats, load, store

CHUNK = 256  # samples that are filtered and output at a time
# The reverb's delays, in samples. They share no factor, so that echoes never pile up into a pitch.
PRE_DELAY = 160
ALLPASS_DELAYS = (211, 137, 83)
FEEDBACK = 0.7


class DelayLine(Record):
    """The delay line of an all-pass filter: a ring of CHUNK samples.

    Its first LANES samples are repeated at the end, so that a vector load need not wrap round.
    """

    stored: Span[f32] = room(CHUNK + LANES)


class Reverb(Record):
    """The state of the reverb, which is a series of all-pass filters."""

    lines: Span[DelayLine] = room(len(ALLPASS_DELAYS))


@inlined
def _allpass(line: DelayLine, delay: int, at: int, value: Floats) -> Floats:
    """Passes eight samples, at index `at` of the chunk, through a Schroeder all-pass filter."""
    delayed = load(line.stored, (at - delay) % CHUNK)
    stored = value + floats(FEEDBACK) * delayed
    store(line.stored, at, stored)
    if not at:
        store(line.stored, CHUNK, stored)
    return delayed - floats(FEEDBACK) * stored


@kernel
def equalize(
    tuning: Tuning, combed: Span[f32], dry: Span[f32], reverb: Reverb, output: Span[f32]
) -> None:
    """Writes one chunk to `output`: `combed` with its treble lifted, plus the reverb of `dry`.

    `combed` starts one sample before the chunk, and `dry` starts PRE_DELAY samples before it.
    """
    treble, level = min(tuning.brightness, 1.0), floats(min(tuning.echo, 1.0))
    for at in range(0, CHUNK, LANES):
        echo = load(dry, at)
        if tuning.echo > 0:
            for number, delay in enumerate(ALLPASS_DELAYS):
                echo = _allpass(reverb.lines[number], delay, at, echo)
        sides = floats(treble / 2) * (load(combed, at) + load(combed, at + 2))
        store(output, at, floats(1 + treble) * load(combed, at + 1) - sides + level * echo)
