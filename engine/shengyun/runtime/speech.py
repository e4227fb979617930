"""Speaks stretches of text through one of the core's streams."""

from __future__ import annotations

from shengyun.core.api import events, markers, status
from shengyun.core.api.events import Event
from shengyun.core.api.settings import JOINS, Settings
from shengyun.errors import OptionError, PackError, TextError
from shengyun.native.calling import Block
from shengyun.native.kernel import array_of
from shengyun.runtime.feeding import feed, items_for
from shengyun.runtime.language import language
from shengyun.runtime.library import core
from shengyun.runtime.limits import MOST_STREAMED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

    from shengyun.lexicon import UserLexicon
    from shengyun.runtime.limits import Delivery
    from shengyun.runtime.packs.pack import Pack

Told = tuple[int, str, int, int, float, float]  # the kind of an event, then as a `Timing` has it
Chunk = tuple[bytes, int, list[Told]]  # samples, their rate, and their events

MOST_SILENCE = 10  # seconds in one chunk; markup can ask for hours
_MOST_EVENTS = 160  # of a phrase
_LEAST_CACHE = 400_000  # bytes, for a stream that runs while another has the voice's own cache


class Speech:
    """The state that one phrase hands to the next."""

    def __init__(self, pack: Pack, how: Delivery, lexicon: UserLexicon | None, ssml: bool) -> None:
        self._pack, self._rate, self._lexicon, self._ssml = pack, how.rate, lexicon, ssml
        self._settings = Settings(how.speed, how.pitch, how.volume, how.rate, JOINS.index(how.join))
        self._stream: Any = None
        self._has_cache = False
        self._markup = how.markup
        # The core's offsets count from its last flush, which was at `_offset` in the input.
        self._unflushed: list[str] = []
        self._unflushed_length = self._offset = 0
        self._events = array_of(Event, _MOST_EVENTS)
        self.times_words = True  # worth turning off, as it is a twentieth of the work

    def _start(self) -> None:
        """A voice keeps one stream between uses, since its cache is slow to fill."""
        voice, settings = self._pack.record, self._settings
        try:
            stream, self._has_cache = self._pack.idle_stream.pop(), True
        except IndexError:
            stream = None
        if stream is None:
            cache = core.cache_size(voice) if self._has_cache else _LEAST_CACHE
            stream = Block(core.stream_size(voice, settings) + cache, "Stream", "Reader")
            problem = core.start_stream(
                stream.memory, language(), voice, settings, markers.CODE_POINTS
            )
        else:
            problem = core.reset_stream(stream, settings)
        self._stream = None if problem else stream
        self._checked(problem)

    def __del__(self) -> None:
        if self._has_cache:
            self._pack.idle_stream.append(self._stream)

    def _checked(self, answer: int) -> int:
        if answer == status.RAW_CHANGE:
            raise OptionError("raw joins cannot change speed or pitch")
        if answer < 0:
            errors = self._pack.errors
            raise errors.pop() if errors else PackError("the voice's Opus audio is damaged")
        return answer

    def say(self, stretches: Iterable[tuple[int, str]], goes_on: bool = False) -> Iterator[Chunk]:
        """Gives a chunk for each phrase of stretches of text, which come with their offsets.

        Each is a whole line or text, unless it `goes_on`. A later call must then end the text.
        """
        for offset, text in stretches:
            if self._stream is None:
                self._start()
            names: list[str] = []
            items = items_for(self._stream, text, self._lexicon, self._ssml, self._markup)
            for _ in feed(self._stream, items, names, self._keep(offset, text), goes_on):
                while self._checked(core.next_phrase(self._stream)):
                    yield self._pull(), self._rate, self._told(names)
                    while pcm := self._pull():
                        yield pcm, self._rate, []
            if not (goes_on and core.awaits_markup(self._stream)):
                self._unflushed, self._unflushed_length = [], 0

    def _keep(self, offset: int, text: str) -> int:
        """Keeps a stretch for the events that will point into it, and gives the core's offset."""
        shift = self._unflushed_length
        if shift and shift + len(text) > MOST_STREAMED:
            raise TextError(f"a link or a block is longer than {MOST_STREAMED:,} characters")
        self._offset = self._offset if shift else offset
        self._unflushed.append(text)
        self._unflushed_length += len(text)
        return shift

    def _pull(self) -> bytes:
        if not (count := core.samples_left(self._stream, MOST_SILENCE * self._rate)):
            return b""
        samples = memoryview(bytearray(2 * count)).cast("h")
        self._checked(core.pull_samples(self._stream, samples))
        return samples.tobytes()

    def _told(self, names: list[str]) -> list[Told]:
        text, offset = "".join(self._unflushed), self._offset
        self._unflushed = [text]
        told, count = [], core.next_events(self._stream, self.times_words, self._events)
        for event in self._events[:count]:
            kind, start, end = event.kind, event.start, event.end
            name = names[event.number] if kind == events.MARK else text[start:end]
            times = event.start_time / self._rate, event.end_time / self._rate
            told.append((kind, name, offset + start, offset + end, *times))
        return told
