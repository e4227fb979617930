"""Takes out the rumble below the voice, which shifted periods and joins leave."""

import math

from shengyun.core.formats.voice.layout import BASE_HERTZ
from shengyun.core.formats.voice.records import Voice
from shengyun.core.maths import cos_turns, exp
from shengyun.core.prosody.intonation import register_of
from shengyun.core.synthesis.contours import SEMITONE
from shengyun.native.kernel import Record, Span, f32, kernel, room

CUTOFF_SHARE = 0.52  # the cutoff frequency, as a share of the voice's usual pitch
MIN_CUTOFF, MAX_CUTOFF = 40.0, 140.0  # the limits of the cutoff, in hertz


class Highpass(Record):
    """The last two samples into and out of a Butterworth high-pass filter."""

    inputs: Span[f32] = room(2)
    outputs: Span[f32] = room(2)


@kernel
def apply_highpass(voice: Voice, state: Highpass, samples: Span[f32]) -> None:
    """Filters `samples` in place with a second-order high-pass, set below the voice's pitch."""
    hertz = min(
        max(CUTOFF_SHARE * BASE_HERTZ * exp(SEMITONE * register_of(voice)), MIN_CUTOFF), MAX_CUTOFF
    )
    turns = hertz / voice.rate * math.sqrt(0.5)  # Butterworth poles: decay equals frequency
    radius = exp(-2 * math.pi * turns)
    near, far = 2 * radius * cos_turns(turns), radius * radius
    last, before = state.inputs[0], state.inputs[1]
    given, earlier = state.outputs[0], state.outputs[1]
    for at, value in enumerate(samples):
        rest = radius * ((value - last) - (last - before)) - far * earlier
        last, before, given, earlier = value, last, rest + near * given, given
        samples[at] = given
    state.inputs[0], state.inputs[1] = last, before
    state.outputs[0], state.outputs[1] = given, earlier
