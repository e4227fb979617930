"""Regression trees over context questions."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from shengyun.core.formats.voice import layout
from shengyun_builder.bridge import columns
from shengyun_builder.common.arrays import Array, compiled
from shengyun_builder.train.questions import FINE, QUESTIONS, VALUES

DEPTH_OF_A_LEVEL = 2
DEEPEST = 60


class Node(NamedTuple):
    members: Array
    question: int = -1
    children: tuple["Node", ...] = ()  # for yes, then for no


@compiled
def _gains(rows: Array, values: Array, columns: Array, sets: Array, least: int) -> Array:
    """The squared error that each question would remove."""
    count, width = values.shape
    sums, counts = np.zeros((rows.shape[1], VALUES, width)), np.zeros((rows.shape[1], VALUES))
    mean = values.sum(axis=0) / count
    for example in range(count):
        for column in range(columns.max() + 1):
            counts[column, rows[example, column]] += 1
            for at in range(width):
                sums[column, rows[example, column], at] += values[example, at] - mean[at]
    gains, total = np.zeros(len(columns)), np.zeros(width)
    for question, column in enumerate(columns):
        total[:], yes = 0, 0.0
        for value in range(VALUES):
            if sets[question, value] and counts[column, value]:
                yes += counts[column, value]
                total += sums[column, value]
        if least <= yes <= count - least:
            gains[question] = (total**2).sum() * count / (yes * (count - yes))
    return gains


def grow(
    rows: Array, values: Array, members: Array, least: int, levelled: bool = False, depth: int = 0
) -> Node:
    """Split while both sides keep `least` members. `levelled` trees ask broad questions first."""
    if len(members) < 2 * least or depth == DEEPEST:
        return Node(members)
    gains = _gains(rows[members], values[members], QUESTIONS.columns, QUESTIONS.members, least)
    for level in range(min(depth // DEPTH_OF_A_LEVEL, FINE) if levelled else FINE, FINE + 1):
        allowed = gains * (QUESTIONS.levels <= level)
        question = int(allowed.argmax())
        if allowed[question] > 0:
            yes = answers(question, rows[members])
            sides = (members[yes], members[~yes])
            children = (grow(rows, values, side, least, levelled, depth + 1) for side in sides)
            return Node(members, question, tuple(children))
    return Node(members)


def answers(question: int, rows: Array) -> Array:
    return np.asarray(QUESTIONS.members[question, rows[..., QUESTIONS.columns[question]]])


def leaves(node: Node) -> Iterator[Array]:
    if not node.children:
        yield node.members
    for child in node.children:
        yield from leaves(child)


def leaf_for(node: Node, row: Array) -> Array:
    while node.children:
        node = node.children[0 if answers(node.question, row) else 1]
    return node.members


def restrict(node: Node, kept: Array, least: int = 1) -> Node:
    """The tree of the kept members, without the questions that leave fewer than `least`."""
    members = node.members[kept[node.members]]
    children = tuple(restrict(child, kept, least) for child in node.children)
    if not children or max(len(child.members) for child in children) < least:
        return Node(members)
    filled = [child for child in children if len(child.members)]
    return filled[0] if len(filled) == 1 else Node(members, node.question, children)


def flatten(node: Node, table: list[list[int]], value: Callable[[Node], int]) -> None:
    """Append the tree to a table of the pack's nodes."""
    row = [layout.LEAF, *[0] * columns.NO, value(node), len(node.members)]
    table.append(row)
    if node.children:
        bits = np.packbits(QUESTIONS.members[node.question], bitorder="little").view("<i4")
        row[columns.COLUMN : columns.NO] = [int(QUESTIONS.columns[node.question]), *bits.tolist()]
        flatten(node.children[0], table, value)
        row[columns.NO] = len(table)
        flatten(node.children[1], table, value)
