"""The lines of a file that names no recording: a script, a chapter, subtitles or a stray table."""

import re
from collections.abc import Iterator

from shengyun.documents.formats import markup_of_file
from shengyun.documents.input.layout import lay_out
from shengyun.errors import TextError
from shengyun_builder.corpus.audio_index import AUDIO_NAME
from shengyun_builder.corpus.given_pinyin import HAN, looks_like_pinyin
from shengyun_builder.corpus.source import WORKBOOK_SUFFIXES, Source, sheets, split_rows
from shengyun_builder.text.script import Line

SUBTITLE_SUFFIXES = (".srt", ".vtt", ".lrc")
_NUMBERING = re.compile(r"^\d{1,6}(?:[.、)）]\s*|\s+)(?=[^\d\s])")


def words_only(text: str, name: str) -> str:
    """Gives a file's text without cue numbers, timings and tags, and with wrapped lines joined."""
    laid_out = "".join(part for part, _ in lay_out(text, markup_of_file(name)))
    return "\n".join(filter(None, map(str.strip, laid_out.splitlines())))


def _from_cells(cells: list[str]) -> Line:
    others = [cell for cell in cells if not AUDIO_NAME.fullmatch(cell)] or [""]
    text = max(others, key=lambda cell: (len(HAN.findall(cell)), len(cell)))
    pinyin = (cell for cell in others if cell != text and looks_like_pinyin(cell, text))
    return Line(text, next(pinyin, "") if HAN.search(text) else "")


def _rows(source: Source) -> list[list[str]]:
    if source.suffix in WORKBOOK_SUFFIXES:
        return [cells for rows in sheets(source) for _, cells in rows]
    lines = [line for _, line in source.filled_lines()]
    marks = "\t|," if source.suffix == ".csv" else "\t|"
    for delimiter in marks if source.suffix not in SUBTITLE_SUFFIXES else "":
        if 2 * sum(delimiter in line for line in lines) > len(lines):
            return [cells for _, cells in split_rows(lines, delimiter)]
    if 2 * sum(bool(_NUMBERING.match(line)) for line in lines) > len(lines):
        return [[_NUMBERING.sub("", line)] for line in lines]
    return [[line] for line in words_only("\n".join(source.lines), source.name).split("\n")]


def loose_lines(source: Source) -> Iterator[Line]:
    try:
        yield from (line for line in map(_from_cells, _rows(source)) if line.text)
    except TextError:  # the corpus has reported it
        return
