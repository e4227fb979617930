"""The language file, mapped and read in place, and the questions that documents put to it."""

from __future__ import annotations

import mmap

from shengyun.core import status
from shengyun.errors import TextError
from shengyun.library import core
from shengyun.native.calling import Block
from shengyun.native.kernel import Span, array_of, i32
from shengyun.resources import data_path

_PROBLEMS = {
    status.WRONG_FILE: "is not a language file",
    status.NEWER_FILE: "is for a newer version of shengyun",
    status.TRUNCATED_FILE: "is cut short",
}
_ADVICE = "reinstall the package, or run `make install` in a checkout"
_opened: list[tuple[Block, mmap.mmap]] = []


def open_language(path: str, verify: bool = False) -> tuple[Block, mmap.mmap]:
    """The record points into the file. Only to `verify` the checksum is all of that read."""
    try:
        with open(path, "rb") as file:
            mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", "it is empty")
        raise TextError(f"cannot open the language file {path}: {cause}; {_ADVICE}") from None
    record = Block(core.language_size(), "Language")
    problem = core.load_language(mapped, record.memory) or (verify and core.check_language(mapped))
    if problem:
        raise TextError(f"{path} {_PROBLEMS.get(problem, 'is damaged')}; {_ADVICE}")
    return record, mapped


def language() -> Block:
    if not _opened:
        _opened.append(open_language(data_path("full.language")))
    return _opened[0][0]


def utf8(text: str) -> bytes:
    """Half of a surrogate pair becomes U+FFFD, so that it is reported and offsets stay right."""
    try:
        return text.encode()
    except UnicodeEncodeError:
        return "".join("\ufffd" if "\ud800" <= c <= "\udfff" else c for c in text).encode()


def has_english(text: str, previous: str) -> bool:
    """Whether English rules would read any of `text`, after the `previous` sentence."""
    return bool(
        core.has_english(language(), utf8(previous), utf8(text), bytearray(core.survey_size()))
    )


def splits_word(before: str, after: str) -> bool:
    """Whether a Chinese word has a part in each."""
    return bool(
        core.splits_word(language(), utf8(before), utf8(after), bytearray(core.survey_size()))
    )


def code_points(text: str) -> Span[i32]:
    return array_of(i32, map(ord, text))
