import itertools
from array import array

import numpy as np
import pytest
from support import SENTENCE

from shengyun import context
from shengyun.core.phones import PHONE_ID
from shengyun.old_native import Region, call, zeros
from shengyun.selection.beam import BEAM, JOIN_WORK
from shengyun.units import Selector
from shengyun.phrases import read
from shengyun.voice import layout


def edge_cost(edges, settings, left, right):
    """The documented cost, written out again."""
    tail, head = edges[left + 1].astype(float), edges[right].astype(float)
    p, q = np.exp(-tail[2:] / 32), np.exp(-head[2:] / 32)
    cost = settings[layout.SPECTRUM_JOIN_WEIGHT] * (p @ np.log(p / q) + q @ np.log(q / p))
    cost += settings[layout.LEVEL_JOIN_WEIGHT] * abs(tail[1] - head[1]) / 2
    step = abs(tail[0] - head[0]) / 4 if bool(tail[0]) == bool(head[0]) else 3
    return cost + settings[layout.PITCH_JOIN_WEIGHT] * step


def weights(settings, before, name, is_second):
    plain = settings[layout.JOIN_WEIGHT]
    if is_second and name in ("b", "q") and settings[layout.CHUNKS]:
        return 0, 0
    if is_second and name in ("b", "q", "sh"):
        return plain, settings[layout.NOISE_SHARE]
    if is_second:
        return plain + settings[layout.MIDDLE_WEIGHT], 1
    splits = name in ("a", "in") and before not in ("a", "in")
    return plain + settings[layout.SPLIT_SYLLABLE_WEIGHT if splits else layout.BOUNDARY_WEIGHT], 1


@pytest.mark.parametrize("chunks", [0, 1])
@pytest.mark.parametrize("seed", range(12))
def test_search_finds_the_path_that_brute_force_does(pack, seed, chunks):
    chance = np.random.default_rng(seed)
    settings = np.frombuffer(pack.settings.memory, np.float32).copy()
    settings[layout.CHUNKS] = chunks
    edges = np.frombuffer(pack.edges.memory, np.uint8).reshape(-1, layout.EDGE_WIDTH)
    run_starts = np.frombuffer(pack.runs.memory, np.int32)[:: layout.RUN_WIDTH]
    names = ["sil", *chance.choice(["b", "q", "sh", "m", "a", "in"], chance.integers(1, 4))]
    count, first = 2 * len(names) - 2, chance.integers(run_starts[-1] - 7)
    # Each target has a unit of one stored stretch, so that free joins compete.
    options = [
        [first + at, *chance.integers(run_starts[-1], size=chance.integers(4))]
        for at in range(count)
    ]
    own = [dict(zip(units, 3 * chance.random(4), strict=False)) for units in options]

    def total(path):
        heads = np.add(path, np.searchsorted(run_starts, path, "right") - 1)
        cost = sum(costs[unit] for costs, unit in zip(own, path, strict=True))
        for at in np.flatnonzero(np.diff(heads) != 1) + 1:
            if heads[at] == heads[at - 1] + 2 and (edges[heads[at] - 1] == edges[heads[at]]).all():
                continue
            fixed, share = weights(settings, *names[at // 2 :][:2], at % 2)
            cost += fixed + share * edge_cost(edges, settings, heads[at - 1], heads[at])
        return cost

    rows = np.zeros((count // 2, context.WIDTH), np.uint8)
    rows[:, [context.PREVIOUS, context.PHONE]] = list(itertools.pairwise(map(PHONE_ID.get, names)))
    candidates = array("i", [unit for costs in own for unit in [*costs, *[-1] * BEAM][:BEAM]])
    costs = array("f", [cost for costs in own for cost in [*costs.values(), *[0] * BEAM][:BEAM]])
    chosen, work = (
        zeros("i", count),
        (zeros("f", count * BEAM), zeros("i", 2 * count * BEAM), zeros("f", JOIN_WORK)),
    )
    tables = (Region(bytearray(settings)), pack.traits, pack.edges, pack.runs)
    call("search", array("B", rows.tobytes()), *tables, candidates, costs, *work, chosen)
    assert total(chosen) == pytest.approx(min(map(total, itertools.product(*own))), abs=1e-4)


def test_most_passages_between_phones_are_as_recorded(pack):
    chosen = np.concatenate([Selector(pack)(phrase).chosen for phrase in read(SENTENCE)])
    assert np.mean(np.diff(chosen)[1::2] == 1) > 0.6
