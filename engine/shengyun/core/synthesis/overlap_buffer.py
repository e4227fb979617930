"""The sliding buffer in which grains are summed, and the window that fades each in and out."""

from shengyun.native.kernel import Record, Span, array_of, clear, copy, f32, inlined, kernel
from shengyun.native.lanes import LANES, Floats, absolute, floats, load, minimum

LANE_INDEXES = array_of(f32, range(LANES))
_LANE_MASKS = array_of(f32, [1] * LANES + [0] * LANES)


class OverlapBuffer(Record):
    """A stretch of the phrase's samples, which slides forward as grains are added."""

    samples: Span[f32]
    start: int  # the time of the first sample, in samples from the start of the phrase


@inlined
def samples_from(overlap_buffer: OverlapBuffer, time: int) -> Span[f32]:
    """Returns the buffer's samples from a time on, which counts samples from the phrase's start."""
    return overlap_buffer.samples[time - overlap_buffer.start :]


@kernel
def slide(samples: Span[f32], count: int) -> None:
    """Drops the first `count` samples, moves the rest to the front, and zeros the end."""
    copy(samples[count:], samples)
    clear(samples[len(samples) - count :])


@kernel
def slide_to_cover(overlap_buffer: OverlapBuffer, start: int, end: int) -> None:
    """Slides the buffer forward, if need be, to hold the times from `start` to `end`."""
    if end - overlap_buffer.start > len(overlap_buffer.samples):
        slide(overlap_buffer.samples, start - overlap_buffer.start)
        overlap_buffer.start = start


@inlined
def lane_mask(count: int) -> Floats:
    """Returns a mask with ones in the first `count` lanes, and zeros in the rest."""
    return load(_LANE_MASKS, LANES - min(count, LANES))


@inlined
def start_fade(rising: int, falling: int) -> tuple[Floats, Floats, Floats, Floats]:
    """Starts a window that rises for `rising` samples, and then falls for `falling`.

    Returns a rising and a falling ramp for its first eight samples, and the step of each to the
    next eight. The ramps cross at 0.5, at the window's peak.
    """
    up, down, places = floats(0.5 / rising), floats(0.5 / falling), load(LANE_INDEXES, 0)
    steps = floats(LANES)
    return places * up, (floats(rising + falling) - places) * down, steps * up, steps * down


@inlined
def fade(up: Floats, down: Floats, gain: float) -> Floats:
    """Returns eight values of a window, times `gain`, from the ramps of `start_fade`.

    The window is a cubic that is within 0.01 of a Hann window, and 0 after its end.
    """
    half = minimum(up, down)
    share = half + absolute(half)
    return share * share * (floats(3 * gain) - floats(2 * gain) * share)
