"""Obeys the dispatcher. It plays our audio, and reports each mark when playing reaches it."""

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

from shengyun.audio import Audio
from shengyun.cli.running import complain
from shengyun.errors import TextError
from shengyun.runtime.limits import SpeechOptions
from shengyun.servers.service import LOCALES, Service, held
from shengyun.servers.speechd import PROGRAM, messages
from shengyun.servers.speechd.messages import Icon, Message, ReadingOptions
from shengyun.servers.speechd.pipes import Pipes
from shengyun.voice import Voice

BLOCKS_A_SECOND = 10  # a block cannot play until all of it is read
MESSAGES = ("SPEAK", "CHAR", "KEY", "SOUND_ICON")
RESUMABLE_MARK = "__spd_"
START_MARK = "__spd_-1"  # the dispatcher resumes a negative one from the start
USUAL_VOICE_TYPE = "male1"  # what a client gets that has asked for none
LEVELS = {"rate": 0, "pitch": 0, "volume": 100}  # at which the voice is unchanged
WARM_UP = "你好，A 1.5%"

Piece = bytes | str | Icon  # samples, the name of a mark, or a sound file


def _cut_at_marks(chunks: Iterator[Audio], message: Message) -> Iterator[Piece]:
    """A mark in plain text is reached with the first word that ends after it."""
    waiting, sent = deque(message.marks), 0
    for chunk in chunks:
        marks = [(mark.start_time, mark.text) for mark in chunk.marks]
        for word in chunk.words:
            while waiting and waiting[0][0] < word.end:
                marks.append((word.start_time, waiting.popleft()[1]))
        start, step = 0, 2 * (chunk.rate // BLOCKS_A_SECOND)
        places = [(2 * round(time * chunk.rate) - sent, name) for time, name in marks]
        for end, name in [*places, (len(chunk.pcm), None)]:
            end = min(max(start, end), len(chunk.pcm))
            yield from (chunk.pcm[at : min(at + step, end)] for at in range(start, end, step))
            if name is not None:
                yield name
            start = end
        sent += len(chunk.pcm)
    yield from (name for _, name in waiting)


class Module:
    def __init__(self, service: Service, pipes: Pipes, voice_is_set: bool) -> None:
        self._service, self._pipes, self._voice_is_set = service, pipes, voice_is_set
        self._settings: dict[str, str] = {}
        self._levels = dict(LEVELS)
        self._pieces: Iterator[Piece] | None = None  # what is left of the message being spoken
        self._resumable = START_MARK  # the last such mark that was sent
        for voice in service.voices.values():  # so that the first key waits for no import
            list(service.say(voice, service.how, WARM_UP, False))

    def run(self) -> None:
        """Commands come before speech, which goes out a block at a time."""
        while True:
            if self._pieces and not self._pipes.has_input():
                self._speak_on(self._pieces)
            elif (line := self._pipes.read_line()) is None:
                return
            elif line == "QUIT":
                return self._pipes.send(210, "OK QUIT")
            else:
                self._obey(*line.split() or [""])

    def _obey(self, command: str, *words: str) -> None:
        send = self._pipes.send
        if command in MESSAGES:
            send(202, "OK RECEIVING MESSAGE")
            text = "\n".join(self._pipes.read_block())
            send(200, "OK SPEAKING")
            send(701, "BEGIN")
            self._pieces, self._resumable = self._render(command, text), START_MARK
        elif command == "STOP":
            self._finish(703, "STOP")
        elif command == "PAUSE":
            self._pause()
        elif command == "SET":
            self._set(self._read_settings(203))
        elif command == "AUDIO":
            if self._read_settings(207).get("audio_output_method") == "server":
                send(203, "OK AUDIO INITIALIZED")
            else:
                send(300, "MODULE ERROR", "this module needs Speech Dispatcher 0.11 or later")
        elif command == "LOGLEVEL":
            self._read_settings(207)
            send(203, "OK LOGLEVEL SET")
        elif command == "DEBUG" and words:
            send(200, f"OK DEBUGGING {words[0]}")
        elif command == "LIST" and words[:1] == ("VOICES",):
            self._list_voices(*words[1:3])
        else:
            send(300, "ERR UNKNOWN COMMAND")

    def _read_settings(self, code: int) -> dict[str, str]:
        self._pipes.send(code, "OK RECEIVING SETTINGS")
        return dict(line.partition("=")[::2] for line in self._pipes.read_block())

    def _set(self, settings: dict[str, str]) -> None:
        try:
            self._levels |= {name: int(settings[name]) for name in LEVELS if name in settings}
        except ValueError:
            return self._pipes.send(303, "ERROR INVALID PARAMETER OR VALUE")
        self._settings |= settings
        self._pipes.send(203, "OK SETTINGS RECEIVED")

    def _list_voices(self, locale: str = "", variant: str = "none") -> None:
        rows = [
            f"{name}\t{LOCALES.get(language, language)}\tnone"
            for name, voice in self._service.voices.items()
            for language in voice.languages
            if name.isprintable()
            if locale.lower() in ("", language, LOCALES.get(language, "").lower())
        ]
        if rows and variant.lower() == "none":
            self._pipes.send(200, "OK VOICE LIST SENT", *rows)
        else:
            self._pipes.send(304, "CANT LIST VOICES")

    def _voice(self) -> Voice:
        """By name, or else by type."""
        voices = self._service.voices
        if named := voices.get(self._settings.get("synthesis_voice", "")):
            return named
        kind = self._settings.get("voice", "").lower()
        if self._voice_is_set and kind == USUAL_VOICE_TYPE:
            return self._service.default
        typed = voices.get(kind.removeprefix("child_").rstrip("123"))
        return self._service.speaker_of(self._settings.get("language", ""), typed)

    def _delivery(self) -> SpeechOptions:
        """Each level runs from -100 to 100."""
        how, (rate, pitch, volume) = self._service.how, self._levels.values()
        return how.changed(
            speed=held("speed", how.speed * (1 + rate / (200 if rate < 0 else 50))),
            pitch=held("pitch", how.pitch + 6 * pitch / 100),
            volume=held("volume", how.volume * (volume + 100) / 200),
        )

    def _render(self, command: str, text: str) -> Iterator[Piece]:
        voice, how, setting = self._voice(), self._delivery(), self._settings.get
        manner = ReadingOptions(
            setting("punctuation_mode", "none"),
            setting("spelling_mode") == "on",
            setting("cap_let_recogn", "none"),
            setting("language", "").startswith("en") and "en" in voice.languages,
        )
        message = messages.read(command, text, manner)
        if message.icon:
            yield message.icon
        chunks = self._service.say(voice, how, message.text, message.ssml)
        try:
            with suppress(StopIteration):
                chunks = chain([next(chunks)], chunks)
        except TextError as error:  # bad markup is found before any speech
            complain(PROGRAM, f"{error}; speaking its text alone")
            message = messages.read_text(text, manner, obey_markup=False)
            chunks = self._service.say(voice, how, message.text, False)
        yield from _cut_at_marks(chunks, message)

    def _speak_on(self, pieces: Iterator[Piece]) -> None:
        try:
            piece = next(pieces, None)
        except Exception as error:  # the dispatcher never restarts a module, and a user needs it
            complain(PROGRAM, f"a message failed: {error!r}")
            piece = None
        if piece is None:
            self._finish(702, "END")
        elif isinstance(piece, bytes):
            self._pipes.send_audio(piece, self._service.how.rate)
        elif isinstance(piece, Icon):
            self._pipes.send(706, "ICON", piece.path)
        else:
            self._pipes.send(700, "INDEX MARK", piece)
            if piece.startswith(RESUMABLE_MARK):
                self._resumable = piece

    def _pause(self) -> None:
        """Playing pauses only at such a mark. Chinese text has none, and 0.11.4 would hang."""
        if self._pieces:
            self._pipes.send(700, "INDEX MARK", self._resumable)
        self._finish(704, "PAUSE")

    def _finish(self, code: int, event: str) -> None:
        if self._pieces:
            self._pieces = None
            self._pipes.send(code, event)
