"""Looks up characters, and cuts text into its likeliest words: the cheapest path through them."""

from shengyun.core.formats.language.lexicon import (
    LAST_ENTRY,
    PAGE_BITS,
    TAG_BITS,
    TAG_MASK,
    Form,
    Lexicon,
)
from shengyun.core.text.input.cells import BEGINS_TOKEN, HAN, SAY_AS, Cell
from shengyun.native.kernel import Record, Span, inlined, kernel, u8, u16, view


class SegmentationNode(Record):
    """A character in the word lattice. The caller sets `number` and `is_cut`."""

    number: u16  # the index of its simplified form in the lexicon's characters
    is_cut: bool  # a word must begin here
    cost: int  # of the best path from here to the end, in units of 1 / COST_PER_NAT
    entry: int  # in the lexicon's `words`, of the best word to begin here; 0 for itself alone


@kernel
def character_number(lexicon: Lexicon, code: int) -> int:
    """Returns a code point's index in the lexicon's `characters`, or 0 if it is unknown."""
    return lexicon.numbers[
        (lexicon.pages[code >> PAGE_BITS] << PAGE_BITS) + code % (1 << PAGE_BITS)
    ]


@kernel
def simplified(lexicon: Lexicon, code: int) -> int:
    """Returns the code point of a character's simplified form, or its own if it has none."""
    number = lexicon.characters[character_number(lexicon, code)].simplified
    return lexicon.characters[number].code or code


@kernel
def _first_entry(lexicon: Lexicon, first: int, second: int) -> int:
    """Returns the first entry of the words that begin with two character numbers, or 0."""
    words, block = lexicon.words, lexicon.characters[first].block
    count = words[block]
    found, left = block + 1, count
    while left > 1:
        half = left >> 1
        found += half if words[found + half] <= second else 0
        left -= half
    if not count or words[found] != second:
        return 0
    return found + count if words[found + count] & LAST_ENTRY else block + words[found + count]


@inlined
def form_of(lexicon: Lexicon, entry: int) -> Form:
    """Returns the `Form` of a dictionary entry: its length, cost, tag and parts."""
    return lexicon.forms[lexicon.words[entry] & LAST_ENTRY - 1]


@kernel
def find_path(lexicon: Lexicon, nodes: Span[SegmentationNode]) -> None:
    """Finds the cheapest segmentation, filling in each node's `cost` and `entry` from the right."""
    words, limit, cost_after = lexicon.words, len(nodes), 0
    for at in range(len(nodes) - 1, -1, -1):
        node = nodes[at]
        best, node.entry = cost_after + (lexicon.characters[node.number].grammar >> TAG_BITS), 0
        entry = _first_entry(lexicon, node.number, nodes[at + 1].number) if at + 1 < limit else 0
        while 0 < entry < len(words):
            form = form_of(lexicon, entry)
            end, same = at + max(form.length, 2), 2
            if end <= limit:
                while at + same < end and words[entry + same - 1] == nodes[at + same].number:
                    same += 1
                cost = (form.grammar >> TAG_BITS) + (nodes[end].cost if end < len(nodes) else 0)
                if at + same == end and cost <= best:
                    best, node.entry = cost, entry
            entry = 0 if words[entry] & LAST_ENTRY else entry + max(form.size, 1)
        node.cost = cost_after = best
        if node.is_cut:
            limit = at


@kernel
def word_at(lexicon: Lexicon, node: SegmentationNode) -> tuple[int, int]:
    """Returns the length of the best word that starts at a node, and its tag's index in TAGS."""
    if not node.entry:
        return 1, lexicon.characters[node.number].grammar & TAG_MASK
    form = form_of(lexicon, node.entry)
    return max(form.length, 2), form.grammar & TAG_MASK


@kernel
def _mark_run(lexicon: Lexicon, cells: Span[Cell], nodes: Span[SegmentationNode]) -> None:
    """Segments one run of Chinese cells, and sets their BEGINS_TOKEN flags and tags."""
    for at, cell in enumerate(cells):
        nodes[at].number, nodes[at].is_cut = character_number(lexicon, cell.plain), False
    find_path(lexicon, nodes)
    end, tag = 0, 0
    for at, cell in enumerate(cells):
        cell.flags &= ~BEGINS_TOKEN
        if at == end:
            length, tag = word_at(lexicon, nodes[at])
            end += length
            cell.flags |= BEGINS_TOKEN
        cell.tag = tag


@kernel
def mark_words(lexicon: Lexicon, cells: Span[Cell], scratch: Span[u8]) -> None:
    """Segments each run of HAN cells with no SAY_AS, and sets BEGINS_TOKEN where a word starts.

    Each cell's `tag` becomes its word's index in TAGS. `scratch` must hold a `SegmentationNode` for
    each cell.
    """
    nodes, start = view(scratch, SegmentationNode), 0
    for at in range(len(cells) + 1):
        if at == len(cells) or cells[at].shape != HAN or cells[at].flags & SAY_AS:
            _mark_run(lexicon, cells[start:at], nodes[: at - start])
            start = at + 1
