import itertools
from array import array

import numpy as np
import pytest

from shengyun import context
from shengyun.native import Region, call, zeros
from shengyun.phones import FIRST_FINAL, FIRST_FRICATIVE, PHONE_ID
from shengyun.selection.beam import BEAM
from shengyun.voice import layout


def join_cost(pack, settings, left, right):
    """The documented cost, written out again."""
    units = np.frombuffer(pack.units.memory, np.uint8).reshape(-1, layout.UNIT_WIDTH)
    places = np.frombuffer(pack.places.memory, np.int32).reshape(-1, layout.PLACE_WIDTH)
    following = places[left, layout.FIRST_MARK] + units[left, layout.MARK_COUNT]
    if (places[left, layout.RUN], following) == tuple(
        places[right, [layout.RUN, layout.FIRST_MARK]]
    ):
        return 0
    tail, head = (
        units[left, layout.TAIL : layout.ONSET_MARKS].astype(float),
        units[right, layout.HEAD : layout.TAIL].astype(float),
    )
    p, q = np.exp(-tail[2:] / 32), np.exp(-head[2:] / 32)
    cost = settings[layout.JOIN_WEIGHT]
    cost += settings[layout.SPECTRUM_JOIN_WEIGHT] * (p @ np.log(p / q) + q @ np.log(q / p))
    cost += settings[layout.LEVEL_JOIN_WEIGHT] * abs(tail[1] - head[1]) / 2
    step = abs(tail[0] - head[0]) / 4 if bool(tail[0]) == bool(head[0]) else 3
    cost += settings[layout.PITCH_JOIN_WEIGHT] * step
    return cost + settings[layout.SPLIT_SYLLABLE_WEIGHT] * (units[left, 0] < FIRST_FINAL)


@pytest.mark.parametrize("chunks", [0, 1])
@pytest.mark.parametrize("seed", range(12))
def test_search_finds_the_path_that_brute_force_does(pack, seed, chunks):
    chance = np.random.default_rng(seed)
    settings = np.frombuffer(pack.settings.memory, np.float32).copy()
    settings[layout.CHUNKS] = chunks
    spoken = np.argsort(np.frombuffer(pack.places.memory, np.int32)[layout.FIRST_MARK :: 3])
    count, first = chance.integers(1, 7), chance.integers(len(spoken) - 7)
    # Each target has a unit of one recorded stretch, so that free joins compete.
    options = [
        [spoken[first + at], *chance.choice(spoken, chance.integers(4))] for at in range(count)
    ]
    own = [dict(zip(units, 3 * chance.random(4), strict=False)) for units in options]
    phones = chance.choice([PHONE_ID[name] for name in ("b", "q", "sh", "m", "a", "in")], count)

    def total(path):
        joined = [at for at in range(1, count) if not (chunks and phones[at] < FIRST_FRICATIVE)]
        joins = sum(join_cost(pack, settings, path[at - 1], path[at]) for at in joined)
        return joins + sum(costs[unit] for costs, unit in zip(own, path, strict=True))

    rows = array("B", [value for phone in phones for value in [phone] + [0] * (context.WIDTH - 1)])
    candidates = array("i", [unit for costs in own for unit in [*costs, *[-1] * BEAM][:BEAM]])
    costs = array("f", [cost for costs in own for cost in [*costs.values(), *[0] * BEAM][:BEAM]])
    chosen, tables = zeros("i", count), (Region(bytearray(settings)), pack.units, pack.places)
    call("search", rows, *tables, candidates, costs, zeros("i", count * BEAM), chosen)
    assert total(chosen) == pytest.approx(min(map(total, itertools.product(*own))), abs=1e-4)
