"""Builds the pack's tables for a set of kept units: all but its description, marks and audio."""

from typing import NamedTuple

import numpy as np

from shengyun.core.formats.voice import layout
from shengyun.core.phonology import phones
from shengyun_builder.bridge import columns
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.jobs import fingerprint
from shengyun_builder.pack.runs import Runs, find_runs
from shengyun_builder.pack.substitutes import stand_in
from shengyun_builder.train.cart import Node, flatten, leaves, restrict
from shengyun_builder.train.durations import DurationModel
from shengyun_builder.train.templates import TABLES_SECTION
from shengyun_builder.train.unit_trees import Forest

PARTS = 2
STORED_COLUMNS = [
    *(columns.PHONE, columns.PREVIOUS, columns.NEXT, columns.TONE, columns.WORD_POSITION)
]


class Blueprint(NamedTuple):
    """Everything about a voice except which units it keeps."""

    units: Array  # half phones
    penalties: Array
    forest: Forest
    templates: Array
    durations: DurationModel
    settings: Array
    english: bool
    codec_delay: int

    def fingerprint(self) -> str:
        arrays = [self.units, self.penalties, self.templates, *self.durations, self.settings]
        arrays += [leaf for tree in self.forest.values() for leaf in leaves(tree)]
        return fingerprint(self.english, self.codec_delay, *(values.tobytes() for values in arrays))


class Tables(NamedTuple):
    sections: dict[str, Array]  # with 0 for the place of each run's audio
    runs: Runs


def _as_bytes(values: Array) -> Array:
    return np.asarray(values.round().clip(0, 255).astype(np.uint8))


def _unit_rows(units: Array, penalties: Array) -> Array:
    fields = [
        units["context"][:, STORED_COLUMNS],
        units["part"],
        np.diff(units["marks"]),
        units["phone_length"] / layout.DURATION_STEP,
        units["level"] / layout.LEVEL_STEP,
        penalties,
        units["contour"] / layout.PITCH_STEP,
        units["faint_marks"],
    ]
    return _as_bytes(np.column_stack(fields))


def _edge_rows(units: Array, runs: Runs) -> Array:
    measures = [
        units["edge_pitch"][..., None] / layout.PITCH_STEP,
        units["edge_level"][..., None] / layout.LEVEL_STEP,
        -np.log(units["edge_spectrum"]) / layout.SPECTRUM_STEP,
    ]
    edges = _as_bytes(np.concatenate(measures, axis=2))
    return np.insert(edges[:, 1], runs.firsts, edges[runs.firsts, 0], axis=0)


def _run_rows(units: Array, runs: Runs) -> Array:
    mark_counts = np.diff(units["marks"]).ravel()
    rows = np.zeros((len(runs.firsts), columns.RUN_WIDTH), np.int32)
    rows[:, columns.RUN_UNIT] = runs.firsts
    rows[:, columns.RUN_MARK] = (np.cumsum(mark_counts) - mark_counts)[runs.firsts]
    rows[:, columns.RUN_LEAD] = units["span"][runs.firsts, 0] - runs.starts
    return rows


def unit_trees(blueprint: Blueprint, kept: Array) -> tuple[Array, Array, Array]:
    """The table of kinds, the tree nodes, and the order of units that makes each node a range."""
    kinds = np.zeros((len(phones.PHONES) * PARTS, columns.KIND_WIDTH), np.int32)
    kinds[:, columns.ROOTS :] = layout.NO_TREE
    nodes: list[list[int]] = []
    order: list[int] = []

    def first_unit(node: Node) -> int:
        first = len(order)
        if not node.children:
            order.extend(node.members.tolist())
        return first

    for unit_type, whole in sorted(blueprint.forest.items()):
        tree = restrict(whole, kept, int(blueprint.settings[columns.PRESELECTED]))
        if len(tree.members):
            row = kinds[unit_type // layout.CLASSES]
            row[columns.ROOTS + unit_type % layout.CLASSES] = len(nodes)
            row[columns.FIRST_UNIT] = len(order) - row[columns.UNIT_COUNT]
            row[columns.UNIT_COUNT] += len(tree.members)
            flatten(tree, nodes, first_unit)
    present = set(np.flatnonzero(kinds[:, columns.UNIT_COUNT].reshape(-1, PARTS).all(1)).tolist())
    speakers = [stand_in(phone, present) for phone in range(1, len(phones.PHONES))]
    kinds[PARTS:, columns.STAND_IN] = np.repeat(speakers, PARTS)
    return kinds, np.array(nodes, np.int32), (np.cumsum(kept) - 1)[order].astype(np.int32)


def fixed_sections(blueprint: Blueprint) -> dict[str, Array]:
    return {
        "settings": blueprint.settings,
        "traits": np.array(list(phones.PHONE_TRAITS), np.uint8),
        "tables": TABLES_SECTION,
        "templates": blueprint.templates,
        "durations": blueprint.durations.statistics,
        "duration_tree": blueprint.durations.tree,
    }


def make_tables(blueprint: Blueprint, kept: Array) -> Tables:
    kinds, nodes, order = unit_trees(blueprint, kept)
    units, runs = blueprint.units[kept], find_runs(blueprint.units, kept, blueprint.codec_delay)
    sections = fixed_sections(blueprint) | {
        "kinds": kinds,
        "unit_trees": nodes,
        "order": order,
        "units": _unit_rows(units, blueprint.penalties[kept]),
        "edges": _edge_rows(units, runs),
        "runs": _run_rows(units, runs),
    }
    return Tables(sections, runs)
