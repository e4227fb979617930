"""Subtitles as SubRip, WebVTT or LRC, with a cue for each phrase."""

import html
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from shengyun.audio import Timing, as_audio
from shengyun.errors import OutputError
from shengyun.runtime.files import replacing
from shengyun.runtime.speech import Chunk

# Players read these as formatting, and only WebVTT has a way to escape them.
_AS_SUBRIP_TEXT = str.maketrans("<>{}\\", "＜＞｛｝＼")
_AS_LYRICS_TEXT = str.maketrans("<>[]", "＜＞［］")
_MARKUP = r"<[^<>]*>|\]\([^\s()]*\)|[*_`]"
_OPENERS = "“‘「『《〈（(【〔\"'"
_AFTER_WORD = re.compile(rf"(?:{_MARKUP}|[-，。！？、；：…—”’」』》〉）)】〕·/～~,.!?;:\"'])*")
_BEFORE_WORD = re.compile(rf"(?:{_MARKUP}|[{_OPENERS}])*\Z")
_MAX_BEFORE = 200  # characters in which a word's opening marks are looked for

Cue = Callable[[int, float, float, str], str]  # takes its number, its times and its text


def _clock(seconds: float, point: str) -> str:
    minutes, milliseconds = divmod(round(1000 * seconds), 60_000)
    whole = f"{minutes // 60:02}:{minutes % 60:02}:{milliseconds // 1000:02}"
    return f"{whole}{point}{milliseconds % 1000:03}"


def _subrip(number: int, start: float, end: float, text: str) -> str:
    times = f"{_clock(start, ',')} --> {_clock(end, ',')}"
    return f"{number}\n{times}\n{text.translate(_AS_SUBRIP_TEXT)}\n\n"


def _webvtt(number: int, start: float, end: float, text: str) -> str:
    return f"{_clock(start, '.')} --> {_clock(end, '.')}\n{html.escape(text, quote=False)}\n\n"


def _lyrics(number: int, start: float, end: float, text: str) -> str:
    minutes, hundredths = divmod(round(100 * start), 6000)
    return f"[{minutes:02}:{hundredths / 100:05.2f}]{text.translate(_AS_LYRICS_TEXT)}\n"


# Each suffix's header and its form of cue. Standard output and devices have no suffix.
_FORMATS: dict[str, tuple[str, Cue]] = {
    **dict.fromkeys(("", ".srt"), ("", _subrip)),
    ".vtt": ("WEBVTT\n\n", _webvtt),
    ".lrc": ("", _lyrics),
}


class _Wording:
    """Gives each cue its words as they were written, with the punctuation round them."""

    def __init__(self, has_tags: bool) -> None:
        self._has_tags = has_tags
        self._used = 0  # the offset up to which the text is in a cue

    def _unmarked(self, text: str) -> str:
        return html.unescape(re.sub("<[^>]*>", "", text)) if self._has_tags else text

    def text(self, words: tuple[Timing, ...], offset: int, source: str) -> str:
        """`source` is the stretch of the input that holds the words, and begins at `offset`."""
        text, last_end = "", 0
        for word, following in zip(words, (*words[1:], None), strict=True):
            start, end = word.start - offset, word.end - offset
            gap = source[max(self._used - offset, start - _MAX_BEFORE, 0) : start]
            before = _BEFORE_WORD.search(gap)
            after = _AFTER_WORD.match(
                source, end, following.start - offset if following else len(source)
            )
            assert before and after  # Both fit an empty string.
            # A line wrap may have split the word.
            written = "".join(map(str.strip, self._unmarked(word.text).split("\n")))
            written = re.sub(_MARKUP, "", before[0]) + written + re.sub(_MARKUP, "", after[0])
            is_spaced = any(map(str.isspace, gap)) and (text[-1:] + written[:1]).isascii()
            is_joined = (
                (text[-1:] + written[:1]).encode().isalnum() and bool(text) and start > last_end
            )
            text += " " * (is_spaced or is_joined) + written
            self._used, last_end = offset + after.end(), end
        return " ".join(text.split())


@contextmanager
def subtitle_writer(path: str, has_tags: bool) -> Iterator[Callable[[Chunk, int, str], None]]:
    """Gives a function that takes a chunk, with the offset and the text of its stretch."""
    if (suffix := os.path.splitext(path)[1].lower()) not in _FORMATS:
        raise OutputError(f"cannot write {path}: subtitles are .srt, .vtt or .lrc")
    (header, cue), wording, count = _FORMATS[suffix], _Wording(has_tags), 0
    with replacing(path) as file:
        file.write(header.encode())

        def write(spoken: Chunk, offset: int, source: str) -> None:
            nonlocal count
            if words := next(as_audio([spoken])).words:
                count, text = count + 1, wording.text(words, offset, source)
                written = cue(count, words[0].start_time, words[-1].end_time, text)
                file.write(written.encode("utf-8", "replace"))
                file.flush()  # A full disk must be met before the sound file is put in place.

        yield write
