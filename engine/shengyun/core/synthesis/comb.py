"""A post-filter that averages each pitch period with its neighbours, where they are much like it.

It removes GSM's noise, which differs in every period, and blends voiced joins. Stops and
fricatives are left alone, since it would smear them.
"""

import math

from shengyun.core.synthesis.overlap_buffer import fade, lane_mask, start_fade
from shengyun.native.kernel import Span, f32, kernel
from shengyun.native.lanes import LANES, floats, load, reduce_sum, store

MAX_COMB_PERIOD = 320  # samples; a longer one is below any voice, and is left alone
MIN_CORRELATION = 0.7  # a neighbouring period that is less alike is not averaged in
LAG_SLACK = 1  # samples by which a lag between whole-sample grain times may be off
MAX_COMB_GAIN = 2.0  # the largest factor by which a neighbour is scaled to match


@kernel
def _match(ours: Span[f32], count: int, energy: float, around: Span[f32]) -> tuple[int, float]:
    """Finds which of the first three samples of `around` starts the best match for `ours`.

    Returns that offset, and the gain that makes the match as loud as `ours`, whose `count` samples
    have this `energy`. The gain is 0 if the two correlate too little.
    """
    early = exact = late = squares = floats(0)
    for at in range(0, count, LANES):
        mask, theirs = lane_mask(count - at), load(around, at + LAG_SLACK)
        own = load(ours, at) * mask
        early, late = early + own * load(around, at), late + own * load(around, at + 2 * LAG_SLACK)
        exact, squares = exact + own * theirs, squares + theirs * theirs * mask
    best, highest, their_energy = LAG_SLACK, reduce_sum(exact), reduce_sum(squares) + 1
    for start, product in ((0, reduce_sum(early)), (2 * LAG_SLACK, reduce_sum(late))):
        best, highest = start if product > highest else best, max(highest, product)
    is_alike = highest > MIN_CORRELATION * math.sqrt(energy * their_energy)
    return best, min(math.sqrt(energy / their_energy), MAX_COMB_GAIN) if is_alike else 0.0


@kernel
def smooth_period(
    samples: Span[f32], before: int, after: int, weight: float, changes: Span[f32]
) -> None:
    """Adds to `changes` the comb's correction for the two periods around a pitch mark.

    The periods are `before` and `after` samples long. `samples` starts `before` + LAG_SLACK samples
    earlier than they do. `weight` is that of each neighbour, where the periods themselves have 1.
    """
    ours, count, squares = samples[before + LAG_SLACK :], before + after, floats(0)
    for at in range(0, count, LANES):
        squares += load(ours, at) * load(ours, at) * lane_mask(count - at)
    early, past_gain = _match(ours, count, reduce_sum(squares), samples)
    late, future_gain = _match(ours, count, reduce_sum(squares), samples[count:])
    if not (past_gain or future_gain):
        return
    share = 1 / (1 + weight * (past_gain > 0) + weight * (future_gain > 0))
    past, future, own = samples[early:], samples[count + late :], floats(share - 1)
    past_share = floats(weight * past_gain * share)
    future_share = floats(weight * future_gain * share)
    up, down, up_step, down_step = start_fade(before, after)
    for at in range(0, count, LANES):
        change = own * load(ours, at) + past_share * load(past, at)
        change += future_share * load(future, at)
        store(changes, at, load(changes, at) + fade(up, down, 1.0) * change)
        up, down = up + up_step, down - down_step
