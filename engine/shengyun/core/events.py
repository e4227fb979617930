"""What a stream tells besides samples."""

from shengyun.native.kernel import Record, i64

WORD, MARK, SKIPPED = range(3)  # SKIPPED is input that could not be spoken


class Event(Record):
    kind: int
    number: int  # the caller's, for a MARK
    start: int  # where it is in the input
    end: int
    start_time: i64  # samples from the start of the stream
    end_time: i64
