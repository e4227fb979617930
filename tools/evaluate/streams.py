"""Drives one of the core's streams as a C program would, for the tests and the fuzzer."""

from collections.abc import Iterable, Iterator
from itertools import repeat
from typing import Any

from shengyun.core.api import markers
from shengyun.core.api.events import Event
from shengyun.core.api.settings import PSOLA, Settings
from shengyun.native.calling import Block
from shengyun.native.kernel import array_of, i16
from shengyun.runtime.language import language
from shengyun.runtime.library import core
from shengyun.runtime.packs.pack import Pack


class CoreError(Exception):
    """With the status."""


class RawStream:
    def __init__(
        self, pack: Pack, settings: Settings | None = None, cache: int = 0, own_language: Any = None
    ) -> None:
        settings = settings or Settings(1, 0, 1, pack.rate, PSOLA)
        self.block = Block(core.stream_size(pack.record, settings) + cache, "Stream", "Reader")
        self.block.memory.write(b"\xa5" * len(self.block.memory))  # a caller's may hold anything
        self.block.kept += (pack, own_language)
        used = own_language or language()
        _checked(core.start_stream(self.block.memory, used, pack.record, settings, markers.BYTES))
        self.pcm, self.events = bytearray(), list[tuple[int, ...]]()

    def say(self, pieces: Iterable[bytes], sizes: Iterator[int] | None = None) -> "RawStream":
        """Pulls so many samples at a time."""
        sizes = sizes or repeat(4096)
        for piece in pieces:
            done = 0
            while (done := done + _checked(core.push_text(self.block, piece, done))) < len(piece):
                self._drain(sizes)
        while not _checked(core.flush_text(self.block)):
            self._drain(sizes)
        self._drain(sizes)
        return self

    def _drain(self, sizes: Iterator[int]) -> None:
        events = array_of(Event, 3)
        while _checked(core.next_phrase(self.block)):
            while count := core.next_events(self.block, True, events):
                self.events += (
                    (e.kind, e.start, e.end, e.start_time, e.end_time) for e in events[:count]
                )
            samples: Any
            while count := _checked(
                core.pull_samples(self.block, samples := array_of(i16, next(sizes)))
            ):
                self.pcm += bytes(samples)[: 2 * count]


def _checked(answer: int) -> int:
    if answer < 0:
        raise CoreError(answer)
    return answer
