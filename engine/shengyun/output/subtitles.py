"""SubRip subtitles, a cue for each phrase."""

import html
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from shengyun.files import replacing
from shengyun.result import Audio, as_audio
from shengyun.speech import Chunk

# Players read these as formatting, and SubRip has no way to escape them.
AS_TEXT = str.maketrans("<>{}\\", "＜＞｛｝＼")


def _timestamp(seconds: float) -> str:
    minutes, milliseconds = divmod(round(1000 * seconds), 60_000)
    return (
        f"{minutes // 60:02}:{minutes % 60:02}:{milliseconds // 1000:02},{milliseconds % 1000:03}"
    )


@contextmanager
def subtitle_writer(path: str, ssml: bool) -> Iterator[Callable[[Chunk], None]]:
    with replacing(path) as file:
        count = 0

        def write(spoken: Chunk) -> None:
            nonlocal count
            chunk = next(as_audio([spoken]))
            if not chunk.words:
                return
            count, text = count + 1, cue_text(chunk, ssml)
            times = " --> ".join(
                map(_timestamp, (chunk.words[0].start_time, chunk.words[-1].end_time))
            )
            cue = f"{count}\n{times}\n{' '.join(text.translate(AS_TEXT).split())}\n\n"
            file.write(cue.encode("utf-8", "replace"))
            file.flush()  # so that a full disk is met before the sound file is put in place

        yield write


def cue_text(chunk: Audio, ssml: bool) -> str:
    """The phrase's words as they were written."""
    text = ""
    for word in chunk.words:
        written = _without_markup(word.text) if ssml else word.text
        written = "".join(map(str.strip, written.split("\n")))  # a word that a line wrap split
        apart = (text[-1:] + written[:1]).isascii()
        text += " " * apart + written
    return text


def _without_markup(text: str) -> str:
    return html.unescape(re.sub("<[^>]*>", "", text))
