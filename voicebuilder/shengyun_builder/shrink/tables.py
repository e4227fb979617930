"""Writes the pack of some of an inventory's units, with its tables cut to match."""

import numpy as np

from shengyun.core.formats.voice import layout
from shengyun.core.phonology.phones import PHONE_ID, PHONES, UNSTRESSED
from shengyun.core.selection.preselect import MIN_CLASS_UNITS
from shengyun.runtime.packs.pack import Pack
from shengyun.runtime.packs.sections import find_sections, join_sections
from shengyun_builder.bridge import columns
from shengyun_builder.bridge.columns import COLUMN, COUNT, NO, SET, VALUE
from shengyun_builder.common.arrays import Array
from shengyun_builder.pack.substitutes import stand_in
from shengyun_builder.shrink.inventory import Inventory, table

TONE_COLUMNS = (columns.TONE, columns.TONE_BEFORE, columns.TONE_AFTER, columns.TONE_TWO_BEFORE)
SCARCE_SHARES, CONTEXT_GAIN, SLOWING, LARGEST_SETTING = (0.4, 0.8), 0.65, 0.04, 1e5
Sections = dict[str, bytes | memoryview]


def our_phones(pack: Pack) -> Array:
    """The number in `phones.py` of each of the pack's own."""
    return np.array([PHONE_ID.get(name, 0) for name in pack.about["phones"].split()])


def mandarin_templates(pack: Pack) -> Sections:
    """Without the rows for English's stresses."""
    axes, rows = (
        table(pack, "tables").reshape(-1, 3, 2).copy(),
        table(pack, "templates", np.float32),
    )
    kept = []
    for asked, extents in axes.transpose(0, 2, 1):
        own, rows = np.split(rows, [extents.prod(dtype=int)])
        own = own.reshape(*extents, -1)
        extents[np.isin(asked, TONE_COLUMNS) & (extents > UNSTRESSED)] = UNSTRESSED
        kept.append(own[: extents[0], : extents[1], : extents[2]].tobytes())
    return {"tables": axes.tobytes(), "templates": b"".join([*kept, rows.tobytes()])}


def scarce_settings(pack: Pack, share: float) -> Sections:
    """With a `share` of its size, a voice needs the right neighbours more, and a little time."""
    settings = table(pack, "settings", np.float32).ravel().copy()
    scarcity = np.interp(share, SCARCE_SHARES, (1, 0))
    settings[[columns.PARTNER_WEIGHT, columns.NEIGHBOUR_WEIGHT]] *= 1 + CONTEXT_GAIN * scarcity
    settings[columns.PACE] = max(
        settings[columns.PACE] * (1 - SLOWING * scarcity), min(settings[columns.PACE], 0.9)
    )
    return {"settings": settings.clip(max=LARGEST_SETTING).tobytes()}


def _copy_tree(nodes: Array, at: int, branches: Array, copied: list[Array]) -> None:
    """Adds a node to `copied`, with what is below it if it `branches`."""
    waiting: list[tuple[int, Array | None]] = [(at, None)]
    while waiting:
        at, parent = waiting.pop()
        if parent is not None:
            parent[NO] = len(copied)
        copied.append(row := nodes[at].copy())
        if branches[at] and row[COLUMN] != layout.LEAF:
            waiting += (row[NO], row), (at + 1, None)
        else:
            row[COLUMN:VALUE] = layout.LEAF, *[0] * (VALUE - SET)


def duration_tree(pack: Pack, rows: Array, most_bytes: float) -> Sections:
    """With the questions that change most in these context rows."""
    nodes = table(pack, "duration_tree", np.int32)
    reached, gains = {0: rows}, np.zeros(len(nodes))
    inner: list[int] = np.flatnonzero(nodes[:, COLUMN] != layout.LEAF).tolist()
    for at in inner:
        here = reached.pop(at, rows[:0])
        values = here[:, nodes[at, COLUMN]] % layout.MAX_PHONES
        yes = nodes[at, SET + values // 32] >> values % 32 & 1 != 0
        for child, own in ((at + 1, here[yes]), (nodes[at, NO], here[~yes])):
            reached[child] = own
            gains[at] += (len(own) + 1e-3) * (float(nodes[child, VALUE]) - nodes[at, VALUE]) ** 2
    for at in inner[::-1]:
        gains[at] = max(gains[at], gains[at + 1], gains[nodes[at, NO]])
    questions = int(most_bytes / nodes[0].nbytes / 2)
    copied: list[Array] = []
    _copy_tree(nodes, 0, np.argsort(np.argsort(-gains, kind="stable")) < questions, copied)
    return {"duration_tree": np.array(copied).tobytes()}


def _selection_tables(pack: Pack, kept: Array) -> Sections:
    order, kinds = table(pack, "order", np.int32).ravel(), table(pack, "kinds", np.int32).copy()
    nodes, before = table(pack, "unit_trees", np.int32).copy(), np.append(0, np.cumsum(kept[order]))
    for rows, first, count in (
        (nodes, VALUE, COUNT),
        (kinds, columns.FIRST_UNIT, columns.UNIT_COUNT),
    ):
        ends = before[np.clip([rows[:, first], rows[:, first] + rows[:, count]], 0, len(order))]
        rows[:, first], rows[:, count] = ends[0], ends[1] - ends[0]
    sides = np.array([np.roll(nodes[:, COUNT], -1), nodes[nodes[:, NO] % len(nodes), COUNT]])
    least = table(pack, "settings", np.float32)[columns.PRESELECTED, 0]
    branches, copied = (sides.max(axis=0) >= least) & (sides.min(axis=0) > 0), list[Array]()
    roots = kinds[:, columns.ROOTS :]
    for place, root in np.ndenumerate(roots.copy()):
        roots[place] = layout.NO_TREE
        if 0 <= root < len(nodes) and nodes[root, COUNT] >= MIN_CLASS_UNITS:
            roots[place] = len(copied)
            _copy_tree(nodes, root, branches, copied)
    ours, by_phone = our_phones(pack), kinds.reshape(-1, pack.parts, columns.KIND_WIDTH)
    present = {
        int(ours[at]): int(at)
        for at in np.flatnonzero(by_phone[..., columns.UNIT_COUNT].all(1))
        if ours[at]
    }
    for phone, own in zip(ours[1:].tolist(), by_phone[1:], strict=True):
        own[:, columns.STAND_IN] = present[stand_in(phone or len(PHONES) - 1, set(present))]
    lone_leaf = np.array([layout.LEAF, *[0] * VALUE, 1])  # no section may be empty
    return {
        "kinds": kinds.tobytes(),
        "unit_trees": np.array(copied or [lone_leaf], np.int32).tobytes(),
        "order": (np.cumsum(kept) - 1)[order[kept[order]]].astype(np.int32).tobytes(),
    }


def _covered(ranges: Array, size: int) -> Array:
    changes = np.bincount(ranges[:, 0], minlength=size + 1) - np.bincount(
        ranges[:, 1], minlength=size + 1
    )
    return np.asarray(np.cumsum(changes[:size], dtype=np.int32) > 0)


def write_pack(inventory: Inventory, kept: Array, changed: Sections) -> bytes:
    """The audio is copied, and runs that were one may share it."""
    pack, numbers = inventory.pack, np.flatnonzero(kept)
    begins = np.append(True, (np.diff(numbers) > 1) | (np.diff(inventory.runs[numbers]) > 0))
    firsts, audio, marks = (
        numbers[begins],
        table(pack, "audio").ravel(),
        table(pack, "marks").ravel(),
    )
    # Every unit of a run is decoded from where its first is.
    starts = inventory.audio[firsts, 0]
    used = _covered(
        np.column_stack([starts, inventory.audio[numbers[np.roll(begins, -1)], 1]]), len(audio)
    )
    counts = inventory.units[numbers, columns.MARK_COUNT].astype(np.int64)
    first_marks = np.cumsum(counts) - counts
    places = np.searchsorted(np.flatnonzero(used), starts)
    runs = np.column_stack(
        [np.flatnonzero(begins), first_marks[begins], places, inventory.leads[firsts]]
    )
    heads = numbers + inventory.runs[numbers]
    made = {
        "units": inventory.units[kept],
        "edges": table(pack, "edges")[np.insert(heads + 1, np.flatnonzero(begins), heads[begins])],
        "runs": runs.astype(np.int32),
        "marks": marks[
            np.repeat(inventory.marks[numbers, 0] - first_marks, counts) + np.arange(counts.sum())
        ],
        "audio": audio[used],
    }
    sections = {name: values.tobytes() for name, values in made.items()}
    return join_sections(
        {**find_sections(pack.memory), **changed, **sections, **_selection_tables(pack, kept)}
    )
