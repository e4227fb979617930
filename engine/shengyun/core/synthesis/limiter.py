"""Keeps the true peak, which may lie between two samples, below full scale.

A resampler or a converter draws the wave between the samples, and would clip such a peak.
"""

from shengyun.core.synthesis.sinc import CROSSINGS, windowed_sinc
from shengyun.native.kernel import Record, Span, array_of, f32, inlined, kernel
from shengyun.native.lanes import LANES, floats, load, reduce_sum

PEAK_CEILING = 29200.0  # 1 dB below full scale
KNEE, HEADROOM = 24000.0, 7000.0  # soft clipping starts at the knee, and tends to their sum
GAIN_BLOCK = 32  # samples over which the gain changes evenly
LOOKAHEAD = GAIN_BLOCK + CROSSINGS  # samples after a chunk, which must be known to limit it
_RELEASE = 0.15  # The gain may rise so much in one block.
_PHASES, _PEAK_TAPS = 4, 2 * CROSSINGS
# Speech has been seen to pass the ceiling only beside a sample that is above this share of it.
_PEAK_THRESHOLD = 0.4
_WEIGHTS = array_of(
    f32,
    (
        windowed_sinc(tap + 1 - CROSSINGS - phase / _PHASES)
        for phase in range(1, _PHASES)
        for tap in range(_PEAK_TAPS)
    ),
)
# So short a sinc misses some of what lies near half the rate, where GSM leaves much. So the wave is
# taken to rise this many times as far above its samples as the sinc shows.
_OVERSHOOT = 1.8


class Limiter(Record):
    """The state of the look-ahead limiter. Its ceiling is in steps of a 16-bit sample."""

    ceiling: float
    gain: float  # at the start of the next block
    allowed: float  # the most gain that the next block can take


@kernel
def start_limiter(limiter: Limiter, ceiling: float) -> None:
    """Resets a limiter to a gain of 1, with a ceiling in steps of a 16-bit sample."""
    limiter.ceiling, limiter.gain, limiter.allowed = ceiling, 1.0, 1.0


@kernel
def amplify(samples: Span[f32], volume: float) -> None:
    """Scales samples in place, and soft-clips those above the knee to keep loud speech loud."""
    is_loud = False
    for at, value in enumerate(samples):
        samples[at] = volume * value
        is_loud |= abs(volume * value) > KNEE
    for at, value in enumerate(samples if is_loud else samples[:0]):
        if (excess := abs(value) - KNEE) > 0:
            size = KNEE + HEADROOM * excess / (excess + HEADROOM)
            samples[at] = size if value > 0 else -size


@inlined
def _filtered(samples: Span[f32], weights: Span[f32]) -> float:
    """Returns the magnitude of the wave between two samples, by one phase of the sinc."""
    sums = floats(0.0)
    for tap in range(0, _PEAK_TAPS, LANES):
        sums += load(weights, tap) * load(samples, tap)
    return abs(reduce_sum(sums))


@kernel
def _true_peak(samples: Span[f32], start: int, ceiling: float) -> float:
    """Returns the true peak of the block at `start`, or the ceiling if that is higher."""
    is_suspect, peak = False, ceiling
    for value in samples[start : start + GAIN_BLOCK + 1]:
        is_suspect |= abs(value) > _PEAK_THRESHOLD * ceiling
    for at in range(start, start + GAIN_BLOCK * is_suspect):
        if max(abs(samples[at]), abs(samples[at + 1])) > _PEAK_THRESHOLD * ceiling:
            around, own = samples[at + 1 - CROSSINGS :], max(abs(samples[at]), abs(samples[at + 1]))
            peak = max(peak, own)
            for first in range(0, len(_WEIGHTS), _PEAK_TAPS):
                peak = max(peak, own + _OVERSHOOT * (_filtered(around, _WEIGHTS[first:]) - own))
    return peak


@kernel
def limit(limiter: Limiter, samples: Span[f32]) -> None:
    """Limits all but the last LOOKAHEAD samples, in place. Those must begin the next call's."""
    for start in range(0, len(samples) - LOOKAHEAD, GAIN_BLOCK):
        following = limiter.ceiling / _true_peak(samples, start + GAIN_BLOCK, limiter.ceiling)
        gain, goal = limiter.gain, min(limiter.allowed, following, limiter.gain + _RELEASE)
        for at in range(GAIN_BLOCK if min(gain, goal) < 1 else 0):
            samples[start + at] *= gain + (goal - gain) * (at * (1 / GAIN_BLOCK))
        limiter.gain, limiter.allowed = goal, following
