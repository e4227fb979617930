"""F0 with WORLD, extended by autocorrelation to the edges of voicing."""

import numpy as np

from shengyun.core.formats.voice.layout import RATE
from shengyun_builder.analysis.world import world
from shengyun_builder.common.arrays import Array, compiled

PITCH_HOP = 80
LOWEST, HIGHEST = 65.0, 620.0
VOICED = 0.55  # correlation between neighbouring periods
QUIET_RMS = 60.0


@compiled
def _correlation(samples: Array, centre: int, period: int) -> float:
    length = max(period, 96)
    start = centre - (length + period) // 2
    if start < 0 or start + length + period > len(samples):
        return 0.0
    cross = left = right = 0.0
    for at in range(start, start + length):
        cross += samples[at] * samples[at + period]
        left += samples[at] ** 2
        right += samples[at + period] ** 2
    return float(cross / np.sqrt(left * right + (length * QUIET_RMS**2) ** 2))


@compiled
def _best_near(samples: Array, frame: int, hertz: float, reach: float) -> tuple[float, float]:
    """The best F0 within a ratio of `hertz`, and its correlation."""
    best, score = hertz, 0.0
    shortest = int(RATE / min(hertz * reach, HIGHEST) + 0.5)
    for period in range(shortest, int(RATE / max(hertz / reach, LOWEST) + 0.5) + 1):
        correlation = _correlation(samples, frame * PITCH_HOP, period)
        if correlation > score:
            best, score = RATE / period, correlation
    return best, score


@compiled
def _verify_and_extend(samples: Array, hertz: Array) -> None:
    for frame in range(len(hertz)):
        if hertz[frame] > 0:
            periodicity = _best_near(samples, frame, hertz[frame], 1.03)[1]
            if periodicity < VOICED or not LOWEST <= hertz[frame] <= HIGHEST:
                hertz[frame] = 0
    for step in (1, -1):
        for frame in np.arange(1, len(hertz) - 1)[::step]:
            if hertz[frame] == 0 and hertz[frame - step] > 0:
                found, periodicity = _best_near(samples, frame, hertz[frame - step], 1.08)
                if periodicity >= VOICED:
                    hertz[frame] = found


def stretches(flags: Array) -> Array:
    """Start and end of each stretch of true values."""
    return np.flatnonzero(np.diff(flags.astype(np.int8), prepend=0, append=0)).reshape(-1, 2)


def _drop_jumps(hertz: Array) -> None:
    """Short pieces that jump from their neighbours are octave errors or noise."""
    octaves = np.log2(np.maximum(hertz, 1))
    cuts = np.flatnonzero(np.abs(np.diff(octaves)) > 0.2) + 1
    usual = np.median(octaves[hertz > 0]) if hertz.any() else 0
    for piece in np.split(np.arange(len(hertz)), cuts):
        if len(piece) < 5 or (len(piece) < 16 and abs(octaves[piece].mean() - usual) > 0.85):
            hertz[piece] = 0


def track_pitch(samples: Array) -> Array:
    """F0, or 0 where unvoiced, every PITCH_HOP samples."""
    frame_ms = 1000 * PITCH_HOP / RATE
    hertz, times = world().dio(
        samples, RATE, LOWEST, HIGHEST, frame_period=frame_ms, speed=4, allowed_range=0.2
    )
    hertz = world().stonemask(samples, hertz, times, RATE)
    _drop_jumps(hertz)
    # Voicing is judged on the low band, where frication does not mask it.
    _verify_and_extend(np.convolve(samples, np.hanning(11) / 5, "same"), hertz)
    _drop_jumps(hertz)
    return np.asarray(hertz)
