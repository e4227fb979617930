"""The header of a WAV file."""

import struct
from collections.abc import Callable

Write = Callable[[bytes], object]
UNKNOWN_LENGTH = 0x7FFFF000  # what players take to mean "until the pipe ends"


def wav_header(rate: int, size: int) -> bytes:
    layout = struct.pack("<4sIHHIIHH", b"fmt ", 16, 1, 1, rate, 2 * rate, 2, 16)
    return (
        struct.pack("<4sI4s", b"RIFF", 36 + size, b"WAVE")
        + layout
        + struct.pack("<4sI", b"data", size)
    )
