"""Walks the pack's decision trees."""

from shengyun.old_native.kernel import I32, U8, kernel
from shengyun.voice.layout import COLUMN, COUNT, LEAF, MOST_PHONES, NO, NODE_WIDTH, SET


@kernel
def descend(nodes: I32, node: int, row: U8, least: int) -> int:
    """The deepest node for a context row that still holds `least` examples."""
    while nodes[node * NODE_WIDTH + COLUMN] != LEAF:
        at = node * NODE_WIDTH
        value = row[nodes[at + COLUMN]] & (MOST_PHONES - 1)
        child = node + 1 if (nodes[at + SET + (value >> 5)] >> (value & 31)) & 1 else nodes[at + NO]
        if nodes[child * NODE_WIDTH + COUNT] < least:
            break
        node = child
    return node
