"""The layout of `data/text/lexicon.bin`, which `build.py` writes.

The file is MAGIC, a 32-bit offset and size for each section, then the sections. Numbers are
little-endian. `core/formats/language/` describes the sections that go into the language file
as they are.

`words` has a block for each first character: a count N, N second characters, N + 1 offsets from the
block, and entries. An entry is its shape, its grammar, its characters from the third on and, if it
HAS_READINGS, one for each character, 0 where context decides.
"""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from shengyun.core.formats.language.lexicon import TAG_BITS
from tools import ROOT

FOLDER = ROOT / "data/text"
MAGIC = b"SYLEX\0\0\3"
SECTIONS = (
    "syllables",  # ASCII, separated by spaces; a reading is an index into these, and 0 is none
    "codes",  # u32 code points, ascending
    "characters",  # u16, CHARACTER_FIELDS for each of those
    "words",
    "candidates",  # u16: count, first lesson, trust; for each: reading, network output, cost
    "embeddings",
    "weights",  # f32: both directions of the network, its dense layer, then its outputs
    "meanings",
    "affinities",
    "lessons",
    "clues",
    "verse",
    "frequent",  # u32 pairs, most frequent word first: its first two characters, its entry
)
SIMPLIFIED, READING, PINNED, GRAMMAR, BLOCK_LOW, BLOCK_HIGH, ROW, CANDIDATES = range(8)
CHARACTER_FIELDS = 8
LENGTH_MASK, HAS_READINGS, SPLITS_SHIFT = 15, 16, 5  # of a word's shape
SETTLED, RULED = 0, 1  # in place of an offset into `candidates`, where the model has no say


@cache
def sections() -> dict[str, memoryview]:
    file = memoryview((FOLDER / "lexicon.bin").read_bytes())
    if file[: len(MAGIC)] != MAGIC:
        raise ValueError("data/text/lexicon.bin is not a lexicon of this version")
    places = file[len(MAGIC) : len(MAGIC) + 8 * len(SECTIONS)].cast("I")
    spans = zip(SECTIONS, places[::2], places[1::2], strict=True)
    return {name: file[offset : offset + size] for name, offset, size in spans}


def character_field(field: int) -> list[int]:
    return sections()["characters"].cast("H")[field::CHARACTER_FIELDS].tolist()


def syllables() -> list[str]:
    return str(sections()["syllables"], "ascii").split(" ")


def polyphones() -> list[tuple[str, int]]:
    """The characters that context has a say in, each with its offset into `candidates`."""
    pairs = zip(sections()["codes"].cast("I"), character_field(CANDIDATES), strict=True)
    return [(chr(code), offset) for code, offset in pairs if offset != SETTLED]


def frequent_words() -> Iterator[tuple[str, int]]:
    """With their costs, most frequent first."""
    codes, index = sections()["codes"].cast("I"), sections()["frequent"].cast("I")
    words, grammars = sections()["words"].cast("H"), character_field(GRAMMAR)
    for pair, entry in zip(index[::2], index[1::2], strict=True):
        second, first = divmod(pair, 1 << 16)
        rest = [second, *words[entry + 2 : entry + (words[entry] & LENGTH_MASK)]] if entry else []
        grammar = words[entry + 1] if entry else grammars[first]
        yield "".join(chr(codes[number]) for number in (first, *rest)), grammar >> TAG_BITS


class Word(NamedTuple):
    shape: int
    grammar: int
    readings: tuple[int, ...]  # if its shape HAS_READINGS


@cache
def words() -> dict[str, Word]:
    """Of two characters or more, in order."""
    codes, table = sections()["codes"].cast("I"), sections()["words"].cast("H").tolist()
    blocks = zip(codes, character_field(BLOCK_LOW), character_field(BLOCK_HIGH), strict=True)
    found = {}
    for first, block in ((chr(code), low | high << 16) for code, low, high in blocks):
        count = table[block]
        ends = (
            [block + offset for offset in table[block + 1 + count : block + 2 + 2 * count]]
            if count
            else []
        )
        for second, (at, end) in zip(
            table[block + 1 : block + 1 + count], pairwise(ends), strict=True
        ):
            while at < end:
                size, width = table[at] & LENGTH_MASK, 2 if table[at] & HAS_READINGS else 1
                word = first + "".join(chr(codes[n]) for n in (second, *table[at + 2 : at + size]))
                found[word] = Word(
                    table[at], table[at + 1], tuple(table[at + size : at + width * size])
                )
                at += width * size
    return found
