"""Joins units unprocessed, each trimmed inwards to rising zero crossings."""

from shengyun.codec.fetch import follows, piece_marks
from shengyun.codec.plan import PIECE_START, PIECE_WIDTH
from shengyun.old_native.kernel import F32, I16, I32, U8, entry, kernel
from shengyun.voice.units import span_of


@kernel
def rising_crossing(source: I16, start: int, stop: int, step: int) -> int:
    for at in range(start, stop, step):
        if source[at - 1] < 0 <= source[at]:
            return at
    return start


@entry
def join_raw(pieces: I32, marks: U8, source: I16, times: I32, output: F32) -> int:
    """Returns the length of the output; with an empty `output`, only measures it."""
    time, count = 0, len(pieces) // PIECE_WIDTH
    for index in range(count):
        start = int(pieces[index * PIECE_WIDTH + PIECE_START])
        end = start + span_of(piece_marks(pieces, marks, index))
        middle = (start + end) // 2
        if not follows(pieces, index):
            start = rising_crossing(source, start, middle, 1)
        if not follows(pieces, index + 1):
            end = rising_crossing(source, end - 1, middle, -1)
        times[index] = time
        if len(output):
            for at in range(end - start):
                output[time + at] = source[start + at]
        time += end - start
    times[count] = time
    return time
