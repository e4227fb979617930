"""Lets the core read a pack's audio from its file, so that those pages are not this process's."""

from __future__ import annotations

import ctypes
import mmap
import os

from shengyun.runtime.library import kernels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO


def read_audio_from(file: BinaryIO, voice: object, mapped: mmap.mmap, start: int) -> None:
    """To touch one mapped byte can map megabytes round it, which then count as memory.

    The audio is the file's last section, from the byte `start` on. Its descriptor stays open.
    """
    if os.name == "posix" and (pread := getattr(ctypes.pythonapi, "pread64", None)):
        mapped.madvise(mmap.MADV_RANDOM, start - start % mmap.PAGESIZE)  # This parts the mapping.
        kernels.lend_reader(voice, pread, os.dup(file.fileno()), start)
