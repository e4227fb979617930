"""Decodes eight GSM runs at once, one in each SIMD lane, since a single run's filter is serial."""

from shengyun.core.codec.gsm import (
    DEEMPHASIS,
    GSM_HISTORY,
    KEPT_BITS,
    LPC_ORDER,
    SEGMENT_ENDS,
    decode_excitation,
    read_lars,
    reflection,
)
from shengyun.core.formats.voice.layout import GSM_BYTES, GSM_FRAME
from shengyun.native.kernel import (
    Record,
    Span,
    array_of,
    clear,
    copy,
    i16,
    i32,
    kernel,
    room,
    u8,
)
from shengyun.native.lanes import LANES, load, shorts, store, transpose

_ROW_OFFSETS = array_of(i32, range(0, LANES * LANES, LANES))


class DecodeRequest(Record):
    """A request to decode the first frames of one run."""

    audio: int  # the offset of its first coded byte
    to: int  # the index at which its samples go
    samples: int  # how many are wanted, in whole frames


class GsmLanes(Record):
    """The state of eight decoders. In each array, the eight lanes' values lie side by side."""

    position: Span[i32] = room(LANES)  # the index of the next sample
    end: Span[i32] = room(LANES)  # the index after the run's last sample, or 0 in an idle lane
    audio: Span[i32] = room(LANES)  # the byte offset of the next frame
    old_lars: Span[i16] = room(LPC_ORDER * LANES)
    lars: Span[i16] = room(LPC_ORDER * LANES)
    reflections: Span[i16] = room(LPC_ORDER * LANES)
    lattice: Span[i16] = room(LPC_ORDER * LANES)
    emphasis: Span[i16] = room(LANES)
    frame: Span[i16] = room(GSM_FRAME * LANES)


@kernel
def _synthesise(lanes: GsmLanes, start: int, end: int) -> None:
    """Runs the lattice filter and de-emphasis from sample `start` to `end`, in every lane."""
    lattice, emphasis = lanes.lattice, load(lanes.emphasis, 0)
    for at in range(start * LANES, end * LANES, LANES):
        value = load(lanes.frame, at)
        for order in range(LPC_ORDER - 1, -1, -1):
            factor, delayed = load(lanes.reflections, order * LANES), load(lattice, order * LANES)
            value -= factor * delayed
            if order < LPC_ORDER - 1:
                store(lattice, (order + 1) * LANES, delayed + factor * value)
        store(lattice, 0, value)
        emphasis = value + emphasis * shorts(DEEMPHASIS)
        store(lanes.frame, at, emphasis + emphasis & shorts(KEPT_BITS))
    store(lanes.emphasis, 0, emphasis)


@kernel
def _filter_frame(lanes: GsmLanes, samples: Span[i16]) -> None:
    """Turns the next frame of every lane from excitation into speech, in place."""
    for at in range(0, GSM_FRAME, LANES):
        transpose(samples[at:], lanes.position, lanes.frame[at * LANES :], _ROW_OFFSETS)
    start = 0
    for segment, end in enumerate(SEGMENT_ENDS):
        for at in range(LPC_ORDER * LANES):
            lanes.reflections[at] = reflection(lanes.old_lars[at], lanes.lars[at], segment)
        _synthesise(lanes, start, end)
        start = end
    for at in range(0, GSM_FRAME, LANES):
        transpose(lanes.frame[at * LANES :], _ROW_OFFSETS, samples[at:], lanes.position)


@kernel
def _take_longest(
    audio: Span[u8], requests: Span[DecodeRequest], lanes: GsmLanes, lane: int, samples: Span[i16]
) -> None:
    """Starts a lane on the longest run that is left, so that the lanes finish together.

    With none left, the lane filters the silence at the start of `samples`.
    """
    longest = requests[0]
    for request in requests:
        longest = request if request.samples > longest.samples else longest
    for at in range(lane, LPC_ORDER * LANES, LANES):
        lanes.lars[at] = lanes.lattice[at] = 0
    lanes.emphasis[lane] = lanes.position[lane] = lanes.end[lane] = 0
    if longest.samples:
        lanes.position[lane], lanes.end[lane] = longest.to, longest.to + longest.samples
        lanes.audio[lane], longest.samples = longest.audio, 0
        decode_excitation(
            audio[longest.audio :], samples[longest.to - GSM_HISTORY : lanes.end[lane]]
        )


@kernel
def decode_parallel(
    audio: Span[u8], requests: Span[DecodeRequest], lanes: GsmLanes, samples: Span[i16]
) -> None:
    """Decodes all the requested runs into `samples`, and sets each request's length to 0.

    `samples` must have a frame of zeros at its start, and before each run.
    """
    clear(lanes)
    while True:
        busy = False
        for lane in range(LANES):
            if lanes.position[lane] == lanes.end[lane]:
                _take_longest(audio, requests, lanes, lane, samples)
            busy |= lanes.end[lane] > 0
        if not busy:
            return
        copy(lanes.lars, lanes.old_lars)
        for lane in range(LANES):
            if lanes.end[lane]:
                read_lars(audio[lanes.audio[lane] :], lanes.lars[lane:], LANES)
        _filter_frame(lanes, samples)
        for lane in range(LANES):
            if lanes.end[lane]:
                lanes.position[lane] += GSM_FRAME
                lanes.audio[lane] += GSM_BYTES
