"""A window on the phrase's samples that slides along it, and the fades that are added to it."""

from shengyun.native.kernel import Record, Span, array_of, clear, copy, f32, inlined, kernel
from shengyun.native.lanes import LANES, Floats, floats, least, load, magnitude

COUNTING = array_of(f32, range(LANES))
_FIRST_FEW = array_of(f32, [1] * LANES + [0] * LANES)


class Canvas(Record):
    samples: Span[f32]
    start: int  # the time of the first


@inlined
def from_time(canvas: Canvas, time: int) -> Span[f32]:
    return canvas.samples[time - canvas.start :]


@kernel
def slide(samples: Span[f32], count: int) -> None:
    """Drops the first `count`, and adds as many zeros."""
    copy(samples[count:], samples)
    clear(samples[len(samples) - count :])


@kernel
def cover(canvas: Canvas, start: int, end: int) -> None:
    """Sees that it holds these times. It never goes back."""
    if end - canvas.start > len(canvas.samples):
        slide(canvas.samples, start - canvas.start)
        canvas.start = start


@inlined
def first_few(count: int) -> Floats:
    """Ones in so many lanes, and then zeros."""
    return load(_FIRST_FEW, LANES - min(count, LANES))


@inlined
def start_fade(rising: int, falling: int) -> tuple[Floats, Floats, Floats, Floats]:
    """Two ramps that meet at a half, and the step of each from one set of lanes to the next."""
    up, down, places = floats(0.5 / rising), floats(0.5 / falling), load(COUNTING, 0)
    steps = floats(LANES)
    return places * up, (floats(rising + falling) - places) * down, steps * up, steps * down


@inlined
def fade(up: Floats, down: Floats, gain: float) -> Floats:
    """A cubic that is within 0.01 of a Hann window, and 0 after its end."""
    half = least(up, down)
    share = half + magnitude(half)
    return share * share * (floats(3 * gain) - floats(2 * gain) * share)
