"""Looks up characters, and cuts text into its likeliest words: the cheapest path through them."""

from shengyun.core.language.lexicon import (
    HAS_READINGS,
    LENGTH_MASK,
    PAGE_BITS,
    TAG_BITS,
    TAG_MASK,
    Lexicon,
)
from shengyun.core.text.cells import BEGINS, HAN, SAY_AS, Cell
from shengyun.native.kernel import Record, Span, kernel, u8, u16, view


class Step(Record):
    """A character on the path. The caller gives the first two fields."""

    number: u16  # of its simplified form
    is_cut: bool  # no word runs into it
    cost: int  # of the text from here on
    entry: int  # in the lexicon's `words`, of the best word to begin here; 0 for itself alone


@kernel
def character_number(lexicon: Lexicon, code: int) -> int:
    """Its place in the lexicon's `characters`, or 0."""
    return lexicon.numbers[
        (lexicon.pages[code >> PAGE_BITS] << PAGE_BITS) + code % (1 << PAGE_BITS)
    ]


@kernel
def simplified(lexicon: Lexicon, code: int) -> int:
    """The code of a character's simplified form, or its own."""
    number = lexicon.characters[character_number(lexicon, code)].simplified
    return lexicon.characters[number].code or code


@kernel
def _entries(lexicon: Lexicon, first: int, second: int) -> tuple[int, int]:
    """Where the entries of the words that begin with two characters start and stop."""
    words, block = lexicon.words, lexicon.characters[first].block
    count = words[block]
    found, left = block + 1, count
    while left > 1:
        half = left >> 1
        found += half if words[found + half] <= second else 0
        left -= half
    if not count or words[found] != second:
        return 0, 0
    return block + words[found + count], block + words[found + count + 1]


@kernel
def find_path(lexicon: Lexicon, steps: Span[Step]) -> None:
    """Fills in each step's cost and entry, from the right."""
    words, limit, cost_after = lexicon.words, len(steps), 0
    for at in range(len(steps) - 1, -1, -1):
        step = steps[at]
        best, step.entry = cost_after + (lexicon.characters[step.number].grammar >> TAG_BITS), 0
        entry, stop = 0, 0
        if at + 1 < limit:
            entry, stop = _entries(lexicon, step.number, steps[at + 1].number)
        while 0 < entry < min(stop, len(words)):
            length = max(words[entry] & LENGTH_MASK, 2)
            end, same = at + length, 2
            if end <= limit:
                while same < length and words[entry + same] == steps[at + same].number:
                    same += 1
                cost = (words[entry + 1] >> TAG_BITS) + (steps[end].cost if end < len(steps) else 0)
                if same == length and cost <= best:
                    best, step.entry = cost, entry
            entry += 2 * length if words[entry] & HAS_READINGS else length
        step.cost = cost_after = best
        if step.is_cut:
            limit = at


@kernel
def word_at(lexicon: Lexicon, step: Step) -> tuple[int, int]:
    """The length of the word that the path takes from `step`, and its place in TAGS."""
    if not step.entry:
        return 1, lexicon.characters[step.number].grammar & TAG_MASK
    return max(lexicon.words[step.entry] & LENGTH_MASK, 2), lexicon.words[step.entry + 1] & TAG_MASK


@kernel
def _mark_run(lexicon: Lexicon, cells: Span[Cell], steps: Span[Step]) -> None:
    for at, cell in enumerate(cells):
        steps[at].number, steps[at].is_cut = character_number(lexicon, cell.plain), False
    find_path(lexicon, steps)
    end, tag = 0, 0
    for at, cell in enumerate(cells):
        cell.flags &= ~BEGINS
        if at == end:
            length, tag = word_at(lexicon, steps[at])
            end += length
            cell.flags |= BEGINS
        cell.tag = tag


@kernel
def mark_words(lexicon: Lexicon, cells: Span[Cell], scratch: Span[u8]) -> None:
    """In each run of HAN cells with no SAY_AS, sets BEGINS on just the first cell of each word.

    Each cell's `tag` becomes its word's place in TAGS. `scratch` holds a `Step` for each cell.
    """
    steps, start = view(scratch, Step), 0
    for at in range(len(cells) + 1):
        if at == len(cells) or cells[at].shape != HAN or cells[at].flags & SAY_AS:
            _mark_run(lexicon, cells[start:at], steps[: at - start])
            start = at + 1
