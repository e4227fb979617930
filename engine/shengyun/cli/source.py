"""Where `speak` gets its text."""

from __future__ import annotations

import os
import sys
from itertools import chain

from shengyun.cli.options import Arguments
from shengyun.errors import TextError
from shengyun.limits import MOST_STREAMED, check_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import BinaryIO

MOST_BYTES = 4 * MOST_STREAMED


def _standard_input() -> BinaryIO:
    if sys.stdin is None:
        raise TextError("there is no text, and standard input is closed")
    return sys.stdin.buffer


def whole_text(arguments: Arguments) -> str | None:
    """All the text, or None if it is to be read from standard input as it arrives."""
    text = " ".join(arguments.text)
    foreign = arguments.encoding or any("\udc80" <= character <= "\udcff" for character in text)
    if arguments.text and not foreign:
        return text
    from shengyun.documents.input.decode import decode, read_text  # 2 ms

    if arguments.text:  # its bytes need not be in the locale's encoding
        return decode(os.fsencode(text), arguments.encoding, "the text")
    if arguments.file not in (None, "-"):
        if os.path.isfile(arguments.file) and os.path.getsize(arguments.file) > MOST_BYTES:
            raise TextError(f"{arguments.file} is larger than the limit of {MOST_BYTES:,} bytes")
        return check_text(read_text(arguments.file, arguments.encoding), MOST_STREAMED)
    if arguments.ssml:
        return check_text(
            decode(_standard_input().read(MOST_BYTES + 4), arguments.encoding), MOST_STREAMED
        )
    return None


def arriving_lines(arguments: Arguments) -> Iterator[str]:
    """A web page comes whole, and of subtitles all but the words is blanked."""
    from shengyun.documents.input.decode import decode_batches  # 3 ms

    batches = decode_batches(_standard_input(), arguments.encoding)
    first = next(batches, [])
    batches, opening = chain([first], batches), "\n".join(first[:8]).lstrip()
    if opening.startswith("<"):
        from shengyun.documents.markup.html import is_page  # 7 ms

        if is_page(opening):
            yield _whole(chain.from_iterable(batches))
            return
    if "-->" in opening or opening.startswith("WEBVTT"):
        from shengyun.documents.markup.subtitles import Cues, begins_cues  # 8 ms

        if begins_cues(opening):
            batches = map(Cues().blank, batches)
    yield from chain.from_iterable(batches)


def _whole(lines: Iterator[str]) -> str:
    page = ""
    for line in lines:
        page += line + "\n"
        check_text(page, MOST_STREAMED)
    return page
