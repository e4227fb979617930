"""Hides a join in voiced sound: the two sides are put in phase, and their spectra blended."""

import math

from shengyun.core.formats.voice.records import Voice
from shengyun.core.synthesis.grains import GrainTrack, grain_at, grain_compression
from shengyun.core.synthesis.overlap_buffer import OverlapBuffer
from shengyun.core.synthesis.psola import CENTRE, MARGIN, add_window, fade_lengths, to_floats
from shengyun.native.kernel import Span, f32, i16, kernel
from shengyun.native.lanes import LANES, floats, load, reduce_sum

BLENDED_GRAINS = 16  # on each side, at most
MAX_BLEND_SECONDS = 0.05  # seconds
FAST_BLEND_CUT = 0.85  # the share of a blend that fast speech cuts, or it would cover whole phones
LAG_COST = 0.5  # the share of its correlation that a shift of a whole period would lose


@kernel
def best_lag(ours: Span[f32], source: Span[i16], mark: int, period: int, work: Span[f32]) -> int:
    """Returns the shift of a mark, in samples, that makes the period before it most like `ours`.

    The shift is at most half a period either way. `ours` is one period, followed by LANES zeros.
    """
    to_floats(source[mark - period - period // 2 :], 2 * period + 1, work)
    best, highest, energy = 0, 0.0, 0.0
    for value in work[:period]:
        energy += value * value
    for offset in range(2 * (period // 2) + 1):
        lag, products = offset - period // 2, floats(0)
        for at in range(0, period, LANES):
            products += load(ours, at) * load(work, offset + at)
        score = (
            reduce_sum(products) / math.sqrt(1 + abs(energy)) * (1 - LAG_COST * abs(lag) / period)
        )
        if score > highest:
            best, highest = lag, score
        energy += work[offset + period] * work[offset + period] - work[offset] * work[offset]
    return best


@kernel
def blend_reach(voice: Voice) -> int:
    """Returns how many samples on each side of a join are blended."""
    return int(min(voice.tuning.blend, MAX_BLEND_SECONDS) * voice.rate + 0.5)


@kernel
def blend(
    track: GrainTrack,
    join: int,
    gains: tuple[float, float],
    left: Span[f32],
    right: Span[f32],
    overlap_buffer: OverlapBuffer,
) -> None:
    """Cross-fades the waveform's shape over the periods on both sides of a voiced join.

    Each takes on a share of the difference between the two periods that meet. Those are in the
    windows `left` and `right`, and `right` is overwritten. `join` is the number of the later grain.
    """
    before, after = grain_at(track, join - 1), grain_at(track, join)
    reach = int(blend_reach(track.voice) * (1 - FAST_BLEND_CUT * grain_compression(track, after)))
    left_gain, right_gain = gains
    period, middle = min(before.period, after.period), (before.time + after.time) // 2
    for at in range(CENTRE - period - MARGIN, CENTRE + period + MARGIN):
        right[at] = left_gain * left[at] - right_gain * right[at]
    for step, nearest in ((1, join), (-1, join - 1)):
        for number in range(nearest, nearest + step * BLENDED_GRAINS, step):
            grain = grain_at(track, number)
            if not grain.sonorant or abs(grain.time - middle) >= reach:
                break
            share = step * 0.5 * (1 - abs(grain.time - middle) / reach)
            add_window(
                right, fade_lengths(track, number, period, period), share, grain, overlap_buffer
            )
