"""Drives one of the core's streams as a C program would, for the tests and the fuzzer."""

from collections.abc import Iterable, Iterator
from itertools import repeat

from shengyun.core.api import events, input_options
from shengyun.core.api.controls import Control
from shengyun.core.api.settings import PSOLA, CallerSettings, Settings
from shengyun.runtime import header
from shengyun.runtime.language import language
from shengyun.runtime.library import kernels
from shengyun.runtime.packs.pack import Pack

Piece = bytes | Control | tuple[bytes, bytes]  # text, a control, or a text and its reading
_SINUSOIDAL_ROOM = 60_000  # bytes; another join than PSOLA needs more than the least block


class CoreError(Exception):
    """Holds the status that a function returned."""


class RawStream:
    """Each of its `events` is a kind, two offsets, two times, and a mark's number or a reading."""

    def __init__(
        self,
        pack: Pack,
        settings: Settings | None = None,
        cache: int = 0,
        own_language: header.Language | None = None,
    ) -> None:
        how = settings or Settings(1, 0, 1, pack.rate, PSOLA)
        size = pack.record.stream_size() + cache + _SINUSOIDAL_ROOM * (how.join != PSOLA)
        self.stream, self._pack = header.Stream(size), pack
        self.stream.block.memory.write(b"\xa5" * size)  # A caller's block may hold anything.
        _checked(self.stream.start(own_language or language(), pack.record))
        given = CallerSettings(how.speed, how.pitch, how.volume, how.rate, input_options.BYTES)
        _checked(self.stream.reset(given, None))
        _checked(kernels.set_join(self.stream.block, how.join))
        self.pcm, self.events = bytearray(), list[tuple[int, int, int, int, int, int | str]]()

    def say(self, pieces: Iterable[Piece], sizes: Iterator[int] | None = None) -> "RawStream":
        """Speaks a line, pulling so many samples at a time."""
        sizes = sizes or repeat(4096)
        for piece in pieces:
            if isinstance(piece, bytes):
                text, done = bytearray(piece), 0
                while (done := done + _checked(self.stream.push(text, done))) < len(text):
                    self._drain(sizes)
            else:
                while not _checked(self._push_whole(piece)):
                    self._drain(sizes)
        _checked(self.stream.flush())
        self._drain(sizes)
        return self

    def _push_whole(self, piece: Control | tuple[bytes, bytes]) -> int:
        if isinstance(piece, tuple):
            return self.stream.push_reading(*piece)
        return self.stream.push_control(piece)

    def _drain(self, sizes: Iterator[int]) -> None:
        stream, event = self.stream, self.stream.event
        while True:
            count = _checked(stream.pull(samples := header.Samples(next(sizes))))
            self.pcm += samples.pcm[: 2 * count]
            if event.kind == events.EVENT_WAITING:
                return
            if event.kind != events.EVENT_FULL:
                name = stream.syllable_name() if event.kind == events.EVENT_SYLLABLE else ""
                detail = stream.mark_number() if event.kind == events.EVENT_MARK else name
                place = event.start, event.end, event.start_time, event.end_time
                self.events.append((event.kind, *place, detail))


def _checked(answer: int) -> int:
    if answer < 0:
        raise CoreError(answer)
    return answer
