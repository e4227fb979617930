"""The language file's tables of characters, each sorted by code point. ASCII needs none."""

from shengyun.native.kernel import Record, Table, i32, u8, u16

# What a character may be besides the shapes of `cells.py`. A VARIANT stands for other characters.
INVISIBLE, EMOJI, VARIANT = range(16, 19)
MAX_FOLDED = 8  # the most characters that one variant stands for


class Characters(Record):
    """The kind of each character, by ranges, and the plain characters that variants fold to."""

    run_starts: Table[i32]  # the first code point of each range of characters of one kind
    run_kinds: Table[u8]
    variants: Table[i32]
    folded_starts: Table[u16]  # where each variant starts in `folded`, and where the last ends
    folded: Table[i32]
