"""The language file's tables of characters. ASCII needs none. Each is in the order of its codes."""

from shengyun.native.kernel import Record, Table, i32, u8, u16

# What a character may be besides the shapes of `cells.py`. A VARIANT stands for other characters.
INVISIBLE, EMOJI, VARIANT = range(16, 19)
MOST_FOLDED = 8  # characters that one variant stands for


class Characters(Record):
    run_starts: Table[i32]  # the first code of each run of characters that are alike
    run_kinds: Table[u8]
    variants: Table[i32]
    folded_starts: Table[u16]  # in `folded`, for each variant and for one more
    folded: Table[i32]
