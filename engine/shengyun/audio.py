"""What synthesis returns."""

import os
from collections import namedtuple
from collections.abc import Iterable, Iterator

from shengyun.core.api import events
from shengyun.output.sound_files import file_writer
from shengyun.runtime.speech import Chunk


class Span(namedtuple("Span", "text start end")):  # `typing` takes 5 ms to import
    """Some of the input, with its character offsets."""

    __slots__ = ()
    text: str
    start: int
    end: int


class Timing(namedtuple("Timing", "text start end start_time end_time")):
    """A word or an SSML mark: where it is in the input, and when it is heard."""

    __slots__ = ()
    text: str
    start: int  # character offsets into the input
    end: int
    start_time: float  # seconds from the start of the whole speech
    end_time: float


class Audio:
    """Mono 16-bit speech: all of it from `synthesize`, or one phrase of it from `stream`."""

    __slots__ = ("marks", "pcm", "rate", "skipped", "words")

    def __init__(
        self,
        pcm: bytes,
        rate: int,
        words: tuple[Timing, ...] = (),
        marks: tuple[Timing, ...] = (),
        skipped: tuple[Span, ...] = (),
    ) -> None:
        self.pcm = pcm  # signed, little-endian
        self.rate = rate
        self.words = words
        self.marks = marks
        self.skipped = skipped  # input that could not be spoken

    @property
    def duration(self) -> float:
        """In seconds."""
        return len(self.pcm) / 2 / self.rate

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a .wav, .flac, .ogg or .mp3 file, whole or not at all."""
        with file_writer(os.fspath(path), self.rate) as write:
            write(self.pcm)

    def __repr__(self) -> str:
        return f"<Audio of {self.duration:.2f} s at {self.rate} Hz>"


def as_audio(chunks: Iterable[Chunk]) -> Iterator[Audio]:
    for pcm, rate, told in chunks:
        words = tuple(Timing(*each[1:]) for each in told if each[0] == events.WORD)
        marks = tuple(Timing(*each[1:]) for each in told if each[0] == events.MARK)
        skipped = tuple(Span(*each[1:4]) for each in told if each[0] == events.SKIPPED)
        yield Audio(pcm, rate, words, marks, skipped)
