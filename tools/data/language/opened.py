"""A language file as a record, for tools and tests that call kernels directly."""

from functools import cache
from pathlib import Path

import shengyun.native.jit  # noqa: F401 (it lets kernels be called)
from shengyun.core.formats.language.file import Language, open_language
from shengyun.native.kernel import array_of
from shengyun.runtime.resources import data_path

_KEPT: list[bytes] = []  # the records point into these


def opened(file: bytes) -> Language:
    _KEPT.append(file)
    records = array_of(Language, 1)
    if problem := open_language(file, records):  # type: ignore[arg-type]
        raise ValueError(f"the language file does not open: status {problem}")
    return records[0]


@cache
def full_language() -> Language:
    return opened(Path(data_path("full.language")).read_bytes())
