"""What a stream reports besides samples. `shengyun.h` says what each kind of event means."""

from shengyun.native.kernel import Record, i64

(
    EVENT_FULL,
    EVENT_WAITING,
    EVENT_WORD,
    EVENT_SKIPPED,
    EVENT_MARK,
    EVENT_SYLLABLE,
    EVENT_PHRASE,
) = range(7)

# These flags choose what a stream gives.
OUTPUT_SOUND, OUTPUT_WORDS, OUTPUT_SYLLABLES, OUTPUT_PHRASES = 1, 2, 4, 8
DEFAULT_OUTPUT, ALL_OUTPUT = OUTPUT_SOUND | OUTPUT_WORDS, 15


class Event(Record):
    """This is `shengyun_event`."""

    kind: int
    reserved: int
    start: int  # where it is in the input
    end: int
    start_time: i64  # samples from the start of the stream
    end_time: i64
