"""Turns the bytes of files and pipes into text, whatever they were saved as."""

from __future__ import annotations

import codecs
import os

from shengyun.errors import TextError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import BinaryIO

MAX_LINE = 1_000_000  # characters
_BLOCK = 1 << 16
_EVIDENCE = 48  # bytes beyond ASCII, after which a stream's encoding is settled
_BOMS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (b"\x84\x31\x95\x33", "gb18030"),
)
_SUPERSETS = {"gbk": "gb18030", "gb2312": "gb18030", "big5": "cp950", "utf-8-sig": "utf-8"}
_CONTROLS = bytes([*range(7), *range(14, 26), *range(28, 32)])  # bytes that text does not hold
_ASCII = bytes(range(128))
# A word or two of GBK can be valid UTF-8 by accident, and then gives rare letters like these.
_ACCIDENTAL = ("\u0180\u01cc", "\u01dd\u02ff", "\u03d0\u03ff", "\u0460\u052f")


def decode(data: bytes, encoding: str | None = None, name: str = "input") -> str:
    """Line ends become newlines, and U+FFFD stands for the bytes of a broken character."""
    codec, skip, broken = _choose(data, _codec_name(encoding), name)
    text = "\ufffd" * broken + data[skip:].decode(codec, "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: str | os.PathLike[str], encoding: str | None = None) -> str:
    name = os.fspath(path)
    if os.path.isdir(name):
        raise TextError(f"{name} is a directory, not a text file")
    try:
        with open(name, "rb") as file:
            head = file.read(_BLOCK)
            if len(head.translate(None, _CONTROLS)) < len(head):
                _choose(head, _codec_name(encoding), name)  # refuses a large binary file unread
            data = head + file.read()
    except FileNotFoundError:
        raise TextError(f"{name}: no such file") from None
    except (OSError, ValueError) as error:
        raise TextError(f"cannot read {name}: {getattr(error, 'strerror', error)}") from None
    return decode(data, encoding, name)


def decode_batches(stream: BinaryIO, encoding: str | None = None) -> Iterator[list[str]]:
    """The lines that have arrived together, without their ends."""
    held, after_return = "", False
    for text in _decode_arrivals(stream, _codec_name(encoding)):
        if not text:
            continue
        fresh = text.removeprefix("\n") if after_return else text
        after_return = text.endswith("\r")
        lines = fresh.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        lines[0] = held + lines[0]
        if len(lines[0]) > MAX_LINE:
            raise TextError(f"a line of the input is longer than {MAX_LINE:,} characters")
        held = lines.pop()
        if lines:
            yield lines
    if held:
        yield [held]


def _decode_arrivals(stream: BinaryIO, declared: str | None) -> Iterator[str]:
    """Lines are judged together with those before, until enough have been seen to be sure."""
    read = getattr(stream, "read1", stream.read)
    evidence, pending = b"", b""
    while True:
        chunk = read(_BLOCK)
        pending += chunk
        lines_end = max(pending.rfind(b"\n"), pending.rfind(b"\r")) + 1
        if chunk and not lines_end and len(pending) < _BLOCK:
            continue
        codec, skip, broken = _choose(evidence + pending, declared, "the input")
        if not evidence:
            pending = pending[skip:]
            yield "\ufffd" * broken
        sure = len((evidence + pending).translate(None, _ASCII)) >= _EVIDENCE
        if sure or not chunk or skip > broken or codec not in ("utf-8", "gb18030", "cp950"):
            break
        lines_end = lines_end or len(pending) - len(pending.lstrip(_ASCII))
        lines, pending = pending[:lines_end], pending[lines_end:]
        if not lines.isascii():
            evidence += b"".join(line for line in lines.splitlines(True) if not line.isascii())
        yield lines.decode(codec, "replace")
        if len(pending) > _BLOCK:
            break
    decoder = codecs.getincrementaldecoder(codec)("replace")
    yield decoder.decode(pending)
    while chunk and (chunk := read(_BLOCK)):
        yield decoder.decode(chunk)
    yield decoder.decode(b"", True)


def _codec_name(encoding: str | None) -> str | None:
    if encoding is None:
        return None
    try:
        name = codecs.lookup(encoding).name
        b"text".decode(name, "replace")  # refuses codecs that are not text encodings
    except (LookupError, ValueError):
        raise TextError(f"unknown encoding {encoding!r}; try utf-8, gbk, big5 or utf-16") from None
    return _SUPERSETS.get(name, name)


def _choose(data: bytes, declared: str | None, name: str) -> tuple[str, int, bool]:
    """The codec, how many bytes to skip, and whether those are the rest of a cut character."""
    for bom, codec in _BOMS:
        if data.startswith(bom):
            return codec, len(bom), False
    if declared in (None, "utf-8") and _is_utf8(data):
        return "utf-8", 0, False
    from shengyun.documents.input.encoding_guess import guess  # 4 ms

    codec, skip = guess(data, declared, name)
    return codec, skip, skip > 0


def _is_utf8(data: bytes) -> bool:
    if len(data.translate(None, _CONTROLS)) < len(data):
        return False
    try:
        text = data.decode()
    except UnicodeDecodeError:
        return False
    if len(data) > _EVIDENCE or max(text, default="") >= "\u0800":
        return True
    return not any(ends[0] <= char <= ends[1] for char in text for ends in _ACCIDENTAL)
