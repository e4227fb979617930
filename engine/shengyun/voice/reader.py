"""Reads parts of a pack's section without bringing its mapped pages into this process."""

import os
from collections.abc import Iterable

from shengyun.old_native import Region


def _identity(descriptor: int) -> tuple[int, int] | None:
    try:
        status = os.fstat(descriptor)
    except OSError:
        return None
    return status.st_dev, status.st_ino


class Reader:
    """To touch a mapped byte maps the 64 kB around it, which is slow and counts as memory."""

    def __init__(self, section: Region) -> None:
        self._section, self._descriptor, self._offset = section, -1, 0
        self._file: tuple[int, int] | None = None

    def use_file(self, descriptor: int, mapped: Region) -> None:
        if hasattr(os, "pread"):
            self._offset = self._section.words[0] - mapped.words[0]
            self._descriptor, self._file = os.dup(descriptor), _identity(descriptor)

    def _has_file(self) -> bool:
        """A daemon closes every file, and may open another in its place."""
        return self._file is not None and _identity(self._descriptor) == self._file

    def __call__(self, spans: Iterable[tuple[int, int]]) -> list[bytes | memoryview]:
        """Each span is a start and an end, and is cut to the section."""
        parts = [(start, self._section.memory[start:end]) for start, end in spans]
        if not self._has_file():
            return [part for _, part in parts]
        return [os.pread(self._descriptor, len(part), self._offset + at) for at, part in parts]

    def __del__(self) -> None:
        if self._has_file():
            os.close(self._descriptor)
