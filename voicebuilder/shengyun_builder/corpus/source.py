"""A file that may be a transcript, as lines or as rows of cells."""

import csv
import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from shengyun.documents.input.decode import read_text
from shengyun.errors import TextError
from shengyun_builder.corpus.audio_index import AudioIndex

INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\x1a"))
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")

Row = tuple[int, list[str]]  # a line number, and cells


@dataclass
class Source:
    path: Path
    index: AudioIndex
    encoding: str | None = None
    columns: tuple[str, ...] = ()  # as the user named them

    @property
    def name(self) -> str:
        return self.index.name(self.path)

    @property
    def suffix(self) -> str:
        return self.path.suffix.lower()

    @cached_property
    def lines(self) -> list[str]:
        return read_text(self.path, self.encoding).translate(INVISIBLE).split("\n")

    def filled_lines(self) -> list[tuple[int, str]]:
        return [(number, line.strip()) for number, line in enumerate(self.lines, 1) if line.strip()]

    def find(self, name: str) -> list[Path]:
        return self.index.find(name, self.path.parent)

    def beside(self, name: str) -> "Source":
        return Source(self.path.parent / name, self.index, self.encoding)


def _tidy(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return " ".join(str("" if value is None else value).translate(INVISIBLE).split())


def split_rows(lines: list[str], delimiter: str) -> list[Row]:
    """A stray quote must not swallow the rows after it."""
    if delimiter == " ":
        return [(number, line.strip().split(None, 1)) for number, line in enumerate(lines, 1)]
    rows, at = [], 0
    while at < len(lines):
        following = (line + "\n" for line in lines[at : at + 4])
        reader = csv.reader(following, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            cells, taken = next(reader), reader.line_num
        except csv.Error:
            cells, taken = lines[at].split(delimiter), 1
        if any(delimiter in cell.partition("\n")[2] for cell in cells):
            cells, taken = lines[at].split(delimiter), 1
        rows.append((at + 1, list(map(_tidy, cells))))
        at += taken
    return rows


def sheets(source: Source) -> list[list[Row]]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        with CalamineWorkbook.from_path(source.path) as book:
            found = [book.get_sheet_by_name(name).to_python(False) for name in book.sheet_names]
    except (CalamineError, OSError) as error:
        raise TextError("it is not a readable workbook; save it again, or as CSV") from error
    return [[(n, list(map(_tidy, row))) for n, row in enumerate(rows, 1)] for rows in found]


def json_rows(source: Source) -> list[Row]:
    """One object a line, under a header of their keys."""
    objects = {}
    for number, line in source.filled_lines():
        try:
            objects[number] = dict(json.loads(line).items())
        except (ValueError, AttributeError, RecursionError):
            raise TextError(f"line {number} is not a JSON object") from None
    keys = list(dict.fromkeys(key for fields in objects.values() for key in fields))
    return [(0, keys), *((n, [_tidy(row.get(key)) for key in keys]) for n, row in objects.items())]
