"""What `text/normalize/trace.py` tells of a pattern that fitted."""

from shengyun.core.formats.language.grammar import MOST_CUES
from shengyun.native.kernel import Record, Span, i32, room, u8

MOST_SAID = 96


class Reason(Record):
    start: int  # where it is in the input
    end: int
    first: int  # and in the block
    after: int
    proposal: int  # its place in the grammar, or -1 for a character that is said as it stands
    score: int  # in units of 1 / WEIGHT_SCALE
    has_won: bool
    cues: Span[u8] = room(MOST_CUES // 8)  # a bit for each of its cues that holds
    said_count: int
    said: Span[i32] = room(MOST_SAID)  # the start of its reading
