"""Sends speech to a file, a pipe or a sound device."""

import os
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack

from shengyun.api import Voice, start_speech
from shengyun.cli.options import Arguments, read_delivery
from shengyun.cli.running import complain, tell
from shengyun.cli.source import arriving_lines
from shengyun.errors import TextError
from shengyun.lexicon import UserLexicon
from shengyun.output.sound_files import Write, file_writer
from shengyun.result import Span

LONG_TEXT = 1000  # characters, from which progress is shown
PROGRESS_SECONDS = 0.2


def report_skipped(skipped: Iterable[Span]) -> None:
    for span in skipped:
        complain("speak", f"cannot speak {span.text[:40]!r} at character {span.start + 1}")


def _open_destination(arguments: Arguments, stack: ExitStack) -> tuple[Write, int]:
    """Where the speech goes, and at what rate: a device may not take the one asked for."""
    if arguments.output is not None:
        return stack.enter_context(file_writer(arguments.output, arguments.rate)), arguments.rate
    from shengyun.output.playback import player

    return stack.enter_context(player(arguments.rate, arguments.device))


def _stretches(arguments: Arguments) -> Iterator[tuple[int, str]]:
    offset = 0
    for line in arriving_lines(arguments):
        yield offset, line
        offset += len(line) + 1


class Progress:
    """A percentage on the terminal, while a long text is spoken."""

    def __init__(self, length: int) -> None:
        self._length, self._shown_at = length, 0.0
        self.wanted = length >= LONG_TEXT and os.isatty(2)

    def show(self, offset: int) -> None:
        if self.wanted and time.monotonic() - self._shown_at > PROGRESS_SECONDS:
            self._shown_at = time.monotonic()
            tell(f"{offset / self._length:4.0%}\r")

    def clear(self) -> None:
        if self.wanted:
            tell("    \r")


def speak(
    arguments: Arguments, voice: Voice, lexicon: UserLexicon | None, text: str | None
) -> None:
    """With no `text`, speaks each line of standard input as it arrives."""
    how = read_delivery(arguments)
    stretches = _stretches(arguments) if text is None else [(0, text)]
    progress, silent = Progress(len(text or "")), True
    with ExitStack() as stack:
        stack.callback(progress.clear)
        if arguments.subtitles:
            from shengyun.output.subtitles import cue_text, subtitle_writer

            write_cue = stack.enter_context(subtitle_writer(arguments.subtitles))
        write, rate = _open_destination(arguments, stack)
        speech = start_speech(voice, how._replace(rate=rate), lexicon, arguments.ssml)
        speech.times_words = progress.wanted or bool(arguments.subtitles)
        for chunk in speech.say(stretches):
            report_skipped(chunk.skipped)
            if chunk.pcm:
                write(chunk.pcm)
                silent = False
            if chunk.words:
                progress.show(chunk.words[-1].end)
                if arguments.subtitles:
                    write_cue(chunk, cue_text(chunk, arguments.ssml))
        if silent:
            raise TextError("the text has nothing to speak")
