"""Pitch-synchronous overlap-add: fades a grain in and out, a fraction of a sample late."""

import math

from shengyun.core.formats.voice.layout import MAX_PERIOD
from shengyun.core.synthesis.grains import FRACTIONS, Grain, Track, grain_at
from shengyun.core.synthesis.overlap_buffer import Canvas, fade, from_time, start_fade
from shengyun.native.kernel import Span, array_of, f32, i16, kernel
from shengyun.native.lanes import LANES, floats, load, store

TAPS = 6
MARGIN = TAPS // 2
# A window holds the source around a mark as floats, with the mark at its CENTRE.
CENTRE = MAX_PERIOD + MARGIN
WINDOW = 2 * CENTRE + 2 * LANES


def _delay(fraction: int) -> list[float]:
    angles = [math.pi * (tap - MARGIN + fraction / FRACTIONS) for tap in range(TAPS)]
    taps = [(math.sin(a) / a if a else 1) * math.cos(a / (TAPS + 1)) ** 2 for a in angles]
    return [tap / sum(taps) for tap in taps]


DELAYS = array_of(f32, (tap for fraction in range(FRACTIONS) for tap in _delay(fraction)))


@kernel
def to_floats(source: Span[i16], count: int, target: Span[f32]) -> None:
    """At least so many, and up to seven more."""
    for at in range(0, count, LANES):
        store(target, at, floats(load(source, at)))


@kernel
def load_window(source: Span[i16], mark: int, before: int, after: int, window: Span[f32]) -> None:
    """With what a fade of `before` and `after` samples needs."""
    early = before + MARGIN
    to_floats(source[mark - early :], early + after + MARGIN, window[CENTRE - early :])


@kernel
def fade_lengths(track: Track, number: int, earlier: int, later: int) -> tuple[int, int]:
    """In and out, for a grain between recorded periods this long. Neither reaches another pulse."""
    time = grain_at(track, number).time
    rising, falling = (
        time - grain_at(track, number - 1).time,
        grain_at(track, number + 1).time - time,
    )
    return min(rising, earlier), min(falling, later)


@kernel
def add_window(
    window: Span[f32], lengths: tuple[int, int], gain: float, grain: Grain, canvas: Canvas
) -> None:
    """At the grain's time."""
    (rising, falling), taps = lengths, DELAYS[grain.fraction * TAPS :]
    source, output = window[CENTRE - rising - MARGIN :], from_time(canvas, grain.time - rising)
    up, down, up_step, down_step = start_fade(rising, falling)
    is_late = grain.fraction > 0
    for at in range(0, rising + falling, LANES):
        if is_late:
            value = floats(taps[0]) * load(source, at)
            for tap in range(1, TAPS):
                value += floats(taps[tap]) * load(source, at + tap)
        else:
            value = load(source, at + MARGIN)
        store(output, at, load(output, at) + fade(up, down, gain) * value)
        up, down = up + up_step, down - down_step
