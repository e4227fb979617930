"""The formats that a text may have, and the suffixes and media types that state them."""

import os

from shengyun.core.api import input_options

MARKUPS = ("none", "markdown", "html", "subtitles")
# These cannot be read a line at a time.
WHOLE_DOCUMENTS = ("html", "subtitles")
_IN_THE_CORE = {"none": input_options.MARKUP_NONE, "markdown": input_options.MARKUP_MARKDOWN}
_SUFFIXES = {
    **dict.fromkeys((".md", ".markdown"), "markdown"),
    **dict.fromkeys((".html", ".htm", ".xhtml"), "html"),
    **dict.fromkeys((".srt", ".vtt", ".lrc"), "subtitles"),
}
MEDIA_TYPES = {
    **dict.fromkeys(("text/markdown", "text/x-markdown"), "markdown"),
    **dict.fromkeys(("text/html", "application/xhtml+xml"), "html"),
    **dict.fromkeys(("text/vtt", "text/srt", "application/x-subrip"), "subtitles"),
}


def markup_of_file(name: str) -> str | None:
    """Gives the format that a file's suffix states, if it states one."""
    return _SUFFIXES.get(os.path.splitext(name)[1].lower())


def markup_in_core(markup: str | None) -> int:
    """The text that is left of a page or of subtitles is read as if no format were stated."""
    return _IN_THE_CORE.get(markup or "", input_options.MARKUP_AUTO)
