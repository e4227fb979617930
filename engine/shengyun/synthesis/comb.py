"""A post-filter that averages each pitch period with its neighbours, where they are much like it.

It removes GSM's noise, which differs in every period, and blends voiced joins. Stops and
fricatives are left alone, since it would smear them.
"""

import math

from shengyun.old_native.kernel import F32, I32, entry, kernel
from shengyun.old_native.lanes import LANES, floats, least, load, store, total
from shengyun.synthesis.psola import COUNTING, first_few, rise
from shengyun.synthesis.scratch import FLAGS, GRAIN_WIDTH, SONORANT, SPARE, TIME
from shengyun.voice.layout import BRIGHTNESS, COMB

LEAST_CORRELATION = 0.7
REACH = 1  # samples by which a lag between whole-sample grain times may be off
LARGEST_GAIN = 2.0


@kernel
def neighbour(samples: F32, ours: F32, start: int, lag: int) -> tuple[int, float, float]:
    """The start of the best match about `lag` away, its product with `ours`, and its energy."""
    first = start + lag - 1
    early = exact = late = energy = floats(0)
    for at in range(0, len(ours), LANES):
        own, theirs = load(ours, at), load(samples, first + at + 1)
        early, exact = early + own * load(samples, first + at), exact + own * theirs
        late = late + own * load(samples, first + at + 2)
        energy = energy + theirs * theirs * first_few(len(ours) - at)
    best, highest = first + 1, total(exact)
    if total(early) > highest:
        best, highest = first, total(early)
    if total(late) > highest:
        best, highest = first + 2, total(late)
    return best, highest, total(energy) + 1


@kernel
def levelling_gain(energy: float, product: float, their_energy: float) -> float:
    """0 if the neighbour is not alike."""
    alike = product > LEAST_CORRELATION * math.sqrt(energy * their_energy)
    return min(math.sqrt(energy / their_energy), LARGEST_GAIN) if alike else 0.0


@kernel
def smooth_period(
    samples: F32, mark: int, before: int, after: int, weight: float, work: F32, output: F32
) -> None:
    start, count, squares = mark - before, before + after, floats(0)
    for at in range(0, count, LANES):
        value = load(samples, start + at) * first_few(count - at)
        store(work, at, value)
        squares = squares + value * value
    earlier, product, their_energy = neighbour(samples, work[:count], start, -before)
    earlier_gain = levelling_gain(total(squares), product, their_energy)
    later, product, their_energy = neighbour(samples, work[:count], start, after)
    later_gain = levelling_gain(total(squares), product, their_energy)
    share = 1 / (1 + weight * (earlier_gain > 0) + weight * (later_gain > 0))
    past, future = floats(weight * earlier_gain * share), floats(weight * later_gain * share)
    own, place, up, down = (
        floats(share - 1),
        load(COUNTING, 0),
        floats(1 / before),
        floats(1 / after),
    )
    for at in range(0, count, LANES):
        window = rise(least(place * up, (floats(count) - place) * down)) * first_few(count - at)
        change = own * load(work, at) + past * load(samples, earlier + at)
        change = change + future * load(samples, later + at)
        store(output, start + at, load(output, start + at) + window * change)
        place = place + floats(LANES)


@kernel
def brighten(samples: F32, amount: float) -> None:
    """Give back the treble that the codec and the averaging take."""
    middle, sides, earlier = floats(1 + amount), floats(amount / 2), load(samples, 0)
    for at in range(1, len(samples) - SPARE, LANES):
        value = middle * load(samples, at) - sides * (earlier + load(samples, at + 1))
        earlier = load(samples, at + LANES - 1)
        store(samples, at, value)


@entry
def comb(samples: F32, grains: I32, settings: F32, work: F32, output: F32) -> int:
    """`output` comes in as a copy of `samples`, which ends with SPARE zeros."""
    for at in range(GRAIN_WIDTH, len(grains) - GRAIN_WIDTH, GRAIN_WIDTH):
        mark = grains[at + TIME]
        before, after = (
            mark - grains[at - GRAIN_WIDTH + TIME],
            grains[at + GRAIN_WIDTH + TIME] - mark,
        )
        if (
            grains[at + FLAGS] & SONORANT
            and 2 * before + REACH <= mark <= len(samples) - SPARE - 2 * after - REACH
        ):
            smooth_period(samples, mark, before, after, min(settings[COMB], 1.0), work, output)
    brighten(output, min(settings[BRIGHTNESS], 1.0))
    return 0
