"""The language file, and the questions that documents put to it."""

from __future__ import annotations

import mmap

from shengyun.core.api import status
from shengyun.errors import TextError
from shengyun.runtime.files import read_whole
from shengyun.runtime.header import Language
from shengyun.runtime.library import kernels
from shengyun.runtime.resources import data_path

_PROBLEMS = {
    status.WRONG_FILE: "is not a language file",
    status.NEWER_FILE: "is for a newer version of shengyun",
    status.TRUNCATED_FILE: "is cut short",
}
_ADVICE = "reinstall the package, or run `make install` in a checkout"
_opened: list[Language] = []


def open_language(path: str, verify: bool = False, may_map: bool = False) -> Language:
    """Opens a copy of the file, unless it `may_map`. Its checksum is compared only to `verify`."""
    try:
        with open(path, "rb") as file:
            if may_map:
                data = memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY))
            else:
                data = read_whole(file)
    except (OSError, ValueError) as error:
        cause = error.strerror if isinstance(error, OSError) and error.filename else "it is empty"
        raise TextError(f"cannot open the language file {path}: {cause}; {_ADVICE}") from None
    record = Language()
    if problem := record.open(data, is_trusted=not verify):
        raise TextError(f"{path} {_PROBLEMS.get(problem, 'is damaged')}; {_ADVICE}")
    return record


def language(may_map: bool = False) -> Language:
    """The first call opens it. Only a process that ends soon `may_map` it, as with a pack."""
    if not _opened:
        _opened.append(open_language(data_path("full.language"), may_map=may_map))
    return _opened[0]


def utf8(text: str) -> bytes:
    """Half of a surrogate pair becomes U+FFFD, so that it is reported and offsets stay right."""
    try:
        return text.encode()
    except UnicodeEncodeError:
        return "".join("\ufffd" if "\ud800" <= c <= "\udfff" else c for c in text).encode()


def has_english(text: str, previous: str) -> bool:
    """Whether English rules would read any of `text`, after the `previous` sentence."""
    return bool(
        kernels.has_english(
            language(), utf8(previous), utf8(text), bytearray(kernels.probe_scratch_size())
        )
    )


def splits_word(before: str, after: str) -> bool:
    """Whether a Chinese word has a part in each."""
    return bool(
        kernels.splits_word(
            language(), utf8(before), utf8(after), bytearray(kernels.probe_scratch_size())
        )
    )
