"""Lets the core read a pack's audio from its file, so that those pages are not this process's."""

import ctypes
import mmap
import os

from shengyun.library import core


def _identity(descriptor: int) -> tuple[int, int] | None:
    try:
        status = os.fstat(descriptor)
    except OSError:
        return None
    return status.st_dev, status.st_ino


class AudioFile:
    """To touch one mapped byte can map megabytes round it, which then count as memory."""

    def __init__(self, voice: object, descriptor: int, mapped: mmap.mmap, start: int) -> None:
        """The audio is the file's last section, from the byte `start` on."""
        self._voice, self._descriptor, self._file = voice, -1, None
        if os.name == "posix" and (pread := getattr(ctypes.pythonapi, "pread64", None)):
            mapped.madvise(mmap.MADV_RANDOM, start - start % mmap.PAGESIZE)  # parts the mapping
            self._descriptor, self._file = os.dup(descriptor), _identity(descriptor)
            core.lend_reader(voice, pread, self._descriptor, start)

    def check(self) -> bool:
        """Whether it is open. A daemon closes every file, and may open another in its place."""
        if self._file and _identity(self._descriptor) != self._file:
            core.lend_reader(self._voice, None, -1, 0)
            self._file = None
        return self._file is not None

    def __del__(self) -> None:
        if self.check():
            os.close(self._descriptor)
