"""What a stream tells besides samples."""

from shengyun.native.kernel import Record, i64

# The first two tell C why a pull has ended. SKIPPED is input that could not be spoken.
FULL, WAITING, WORD, SKIPPED, MARK = range(5)


class Event(Record):
    kind: int
    number: int  # the caller's, for a MARK
    start: int  # where it is in the input
    end: int
    start_time: i64  # samples from the start of the stream
    end_time: i64
