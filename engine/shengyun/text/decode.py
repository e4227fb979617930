"""Turns the bytes of files and pipes into text, whatever they were saved as."""

import codecs
import os
from collections.abc import Iterator
from typing import BinaryIO

from shengyun.errors import TextError

MAX_LINE = 1_000_000  # characters
_BLOCK = 1 << 16
_BOMS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def decode(data: bytes, encoding: str | None = None, name: str = "input") -> str:
    for bom, marked in _BOMS:
        if data.startswith(bom):
            encoding = marked
            break
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeError:
        text = data.decode("gb18030", "replace")
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: str | os.PathLike[str], encoding: str | None = None) -> str:
    try:
        with open(path, "rb") as file:
            data = file.read()
    except OSError as error:
        raise TextError(f"cannot read {os.fspath(path)}: {error.strerror}") from None
    return decode(data, encoding, os.fspath(path))


def decode_lines(stream: BinaryIO, encoding: str | None = None) -> Iterator[str]:
    for line in stream:
        yield decode(line, encoding).removesuffix("\n")
