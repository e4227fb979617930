"""Defines the record in which `text/normalize/trace.py` reports a pattern that matched."""

from shengyun.core.formats.language.grammar import MAX_CUES
from shengyun.native.kernel import Record, Span, i32, room, u8

MAX_TRACE_CHARACTERS = 96


class TraceEntry(Record):
    """One proposal that matched at a place in the text, with its score and its words."""

    start: int  # its source range
    end: int
    first: int  # its range of cells in the block
    after: int
    proposal: int  # its index in the grammar, or -1 for a character that is said as it stands
    score: int  # in units of 1 / CUE_WEIGHT_SCALE
    has_won: bool
    cues: Span[u8] = room(MAX_CUES // 8)  # a bit for each of its cues that holds
    said_count: int
    said: Span[i32] = room(MAX_TRACE_CHARACTERS)  # the first code points of its words
