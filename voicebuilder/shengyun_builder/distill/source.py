"""Asks the source model for a line's sound, and asks again while it fails in passing ways."""

import struct
import tempfile
from collections.abc import Callable
from pathlib import Path
from time import sleep
from typing import NamedTuple

import numpy as np

from shengyun_builder.common.arrays import Array
from shengyun_builder.corpus.sound import read_speech
from shengyun_builder.errors import BuildError, UnusableError

WAITS = (0.5, 1.0, 2.0, 4.0)  # seconds before each further try
LONGEST_WAIT = 60.0  # even if a server asks for more
MAX_WORDS = 400  # characters of a source's own complaint that are passed on
# A WAV file that is streamed cannot know its size, so it declares one that is at least this large.
_UNKNOWN_SIZE = 0x7FFF_0000

Request = Callable[[str], bytes]  # gives the bytes of a text's sound


class LineError(BuildError):
    """The source did not say this line, though it may say others."""


class PassingError(LineError):
    """The same request may succeed later. `wait` is the seconds that the source asked for."""

    def __init__(self, message: str, wait: float = 0.0) -> None:
        super().__init__(message)
        self.wait = wait


class Sound(NamedTuple):
    samples: Array  # at a full scale of 1
    rate: int


def _decoded(reply: bytes, pcm_rate: int | None) -> Sound:
    if not reply:
        raise PassingError("the reply is empty")
    if reply[:4] == b"RIFF" and len(reply) >= 8:
        if len(reply) - 8 < struct.unpack_from("<I", reply, 4)[0] - 1 < _UNKNOWN_SIZE:
            raise PassingError("the reply is cut short")
    elif pcm_rate:
        return Sound(np.frombuffer(reply, "<i2", len(reply) // 2) / 32768, pcm_rate)
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "reply")).write_bytes(reply)
        try:
            return Sound(*read_speech(path))
        except UnusableError as error:
            words = reply[:MAX_WORDS].decode(errors="replace").strip()
            hint = "give --pcm-rate if it has no header" if not words.isprintable() else words
            raise PassingError(f"the reply is {error}; {hint}") from None


class Source(NamedTuple):
    request: Request
    pcm_rate: int | None = None  # of replies that are 16-bit samples with no header
    at_speed: Callable[[float], Request] | None = None  # if the source can be given a speed

    def slowed(self, speed: float) -> "Source | None":
        return Source(self.at_speed(speed), self.pcm_rate) if self.at_speed else None

    def say(self, text: str) -> Sound:
        """Raises `LineError` if the tries run out, and `BuildError` if no line could succeed."""
        for wait in WAITS:
            try:
                return _decoded(self.request(text), self.pcm_rate)
            except PassingError as error:
                sleep(min(max(wait, error.wait), LONGEST_WAIT))
        return _decoded(self.request(text), self.pcm_rate)
