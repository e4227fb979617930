"""Pitch-synchronous overlap-add: windows a grain, and delays it by a fraction of a sample."""

import math

from shengyun.core.formats.voice.layout import MAX_PERIOD
from shengyun.core.synthesis.grains import FRACTIONS, Grain, GrainTrack, grain_at
from shengyun.core.synthesis.overlap_buffer import OverlapBuffer, fade, samples_from, start_fade
from shengyun.native.kernel import Span, array_of, f32, i16, kernel
from shengyun.native.lanes import LANES, floats, load, store

DELAY_TAPS = 6  # the length of the fractional-delay filter
MARGIN = DELAY_TAPS // 2
# A window holds the source around a mark as floats, with the mark at its CENTRE.
CENTRE = MAX_PERIOD + MARGIN
WINDOW = 2 * CENTRE + 2 * LANES


def _delay(fraction: int) -> list[float]:
    """Returns the taps of a windowed sinc that delays by `fraction` / FRACTIONS of a sample."""
    angles = [math.pi * (tap - MARGIN + fraction / FRACTIONS) for tap in range(DELAY_TAPS)]
    taps = [(math.sin(a) / a if a else 1) * math.cos(a / (DELAY_TAPS + 1)) ** 2 for a in angles]
    return [tap / sum(taps) for tap in taps]


DELAY_FILTERS = array_of(f32, (tap for fraction in range(FRACTIONS) for tap in _delay(fraction)))


@kernel
def to_floats(source: Span[i16], count: int, target: Span[f32]) -> None:
    """Converts `count` samples to floats. Working in vectors, it may convert up to seven more."""
    for at in range(0, count, LANES):
        store(target, at, floats(load(source, at)))


@kernel
def load_window(source: Span[i16], mark: int, before: int, after: int, window: Span[f32]) -> None:
    """Copies the samples around index `mark` into `window` as floats, with the mark at CENTRE.

    It takes `before` and `after` samples, and the delay filter's margin on each side.
    """
    early = before + MARGIN
    to_floats(source[mark - early :], early + after + MARGIN, window[CENTRE - early :])


@kernel
def fade_lengths(track: GrainTrack, number: int, earlier: int, later: int) -> tuple[int, int]:
    """Returns the samples over which a grain fades in, and out.

    Each fade ends at the neighbouring grain, but is no longer than the recorded period on that
    side, `earlier` or `later`, so that it takes in no other pitch pulse.
    """
    time = grain_at(track, number).time
    rising, falling = (
        time - grain_at(track, number - 1).time,
        grain_at(track, number + 1).time - time,
    )
    return min(rising, earlier), min(falling, later)


@kernel
def add_window(
    window: Span[f32],
    lengths: tuple[int, int],
    gain: float,
    grain: Grain,
    overlap_buffer: OverlapBuffer,
) -> None:
    """Adds `window` to the overlap buffer at a grain's time, scaled by `gain`.

    `lengths` are the samples over which it fades in and out.
    """
    (rising, falling), taps = lengths, DELAY_FILTERS[grain.fraction * DELAY_TAPS :]
    source, output = (
        window[CENTRE - rising - MARGIN :],
        samples_from(overlap_buffer, grain.time - rising),
    )
    up, down, up_step, down_step = start_fade(rising, falling)
    is_late = grain.fraction > 0
    for at in range(0, rising + falling, LANES):
        if is_late:
            value = floats(taps[0]) * load(source, at)
            for tap in range(1, DELAY_TAPS):
                value += floats(taps[tap]) * load(source, at + tap)
        else:
            value = load(source, at + MARGIN)
        store(output, at, load(output, at) + fade(up, down, gain) * value)
        up, down = up + up_step, down - down_step
