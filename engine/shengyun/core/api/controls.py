"""The controls that a caller puts between pieces of text. `shengyun.h` says what each does."""

from shengyun.native.kernel import Record

(
    CONTROL_PAUSE,
    CONTROL_MARK,
    CONTROL_SPEED,
    CONTROL_PITCH,
    CONTROL_VOLUME,
    CONTROL_SAY_AS,
    CONTROL_LANGUAGE,
    CONTROL_PARAGRAPH,
    CONTROL_SEPARATOR,
    CONTROL_WORD_BREAK,
    CONTROL_SKIPPED,
) = range(11)
MAX_AMOUNT = 3600.0  # A longer pause is pushed in parts, so that its samples fit in 32 bits.

LANGUAGE_AUTO, LANGUAGE_CHINESE, LANGUAGE_ENGLISH = range(3)
SAY_AS_AUTO = 0  # The other kinds are numbered from 1, in the order of `SAY_AS_KINDS`.


class Control(Record):
    """This is `shengyun_control`. It is passed by address, since ABIs pass a float differently."""

    kind: int
    number: int
    amount: float
