"""Calls the Numba kernels without importing Numba or NumPy.

Each kernel is a C function of one argument, a list of 64-bit words: an address and a byte
count for each buffer, or a number's value. The functions come from the library compiled at
install time or, where there is none, from Numba's JIT.
"""

from __future__ import annotations

import ctypes
import mmap
import os
from array import array
from collections import deque
from collections.abc import Callable
from functools import cache

from shengyun.errors import ShengyunError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, ClassVar

LIBRARY_PATH = os.path.join(os.path.dirname(__file__), "kernels.bin")
LEAST_BLOCK = 1 << 19  # enough for most phrases; only the pages that are used count
SIGNATURE = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p)


class Region:
    """Memory that many calls share, such as a mapped file, with its address looked up once."""

    __slots__ = ("memory", "words")

    def __init__(self, memory: memoryview | mmap.mmap | bytearray) -> None:
        """`memory` must count as writable to have an address: map files with ACCESS_COPY."""
        self.memory = memoryview(memory)
        size = self.memory.nbytes
        # The view keeps the memory in place.
        self.words = (ctypes.addressof(ctypes.c_char.from_buffer(memory)) if size else 0, size)


class Scratch:
    """Lends a phrase its large buffers, and the next phrase the same memory.

    Allocating them afresh would have the system clear and map every page again. All streams
    share a few, so one that waits for its reader holds none.
    """

    _idle: ClassVar[deque[Scratch]] = deque(maxlen=4)

    def __init__(self) -> None:
        self._blocks: list[Region] = []
        self._lent = 0

    @classmethod
    def borrow(cls) -> Scratch:
        """For a `with` block."""
        try:
            return cls._idle.pop()
        except IndexError:
            return cls()

    def __enter__(self) -> Scratch:
        return self

    def __exit__(self, *_: object) -> None:
        self._idle.append(self)

    def take_back(self) -> None:
        self._lent = 0

    def lend(self, size: int) -> Region:
        """`size` bytes, holding anything."""
        if self._lent == len(self._blocks) or self._blocks[self._lent].words[1] < size:
            grown = Region(
                mmap.mmap(-1, max(size + size // 2, LEAST_BLOCK), access=mmap.ACCESS_COPY)
            )
            self._blocks[self._lent : self._lent + 1] = [grown]
        self._lent += 1
        return Region(self._blocks[self._lent - 1].memory[:size])

    def zeros(self, size: int) -> Region:
        region = self.lend(size)
        ctypes.memset(region.words[0], 0, size)
        return region


def release_pages(region: Region) -> None:
    """Of a mapped file that is never written to. They come back from the system's cache if used."""
    mapped = region.memory.obj
    if isinstance(mapped, mmap.mmap) and hasattr(mmap, "MADV_DONTNEED"):
        start = region.words[0] - Region(mapped).words[0]
        mapped.madvise(mmap.MADV_DONTNEED, start - start % mmap.PAGESIZE, region.words[1])


def zeros(typecode: str, count: int) -> array[Any]:
    """A buffer for a kernel's output."""
    return array(typecode, [0]) * count


@cache
def compiled_library() -> ctypes.CDLL | None:
    if os.environ.get("SHENGYUN_JIT") == "1":
        return None
    try:
        return ctypes.CDLL(LIBRARY_PATH)
    except OSError:
        return None


@cache
def _function(name: str) -> Callable[[int], int]:
    library = compiled_library()
    if library is not None:
        return SIGNATURE((f"shengyun_{name}", library))
    try:
        from shengyun.old_native.jit import compile_entry
    except ImportError as error:
        raise ShengyunError(
            f"the kernels are not compiled, and Numba cannot run: {error}"
        ) from None
    return SIGNATURE(compile_entry(name).address)


def call(name: str, *arguments: array[Any] | Region | int) -> int:
    """Run the kernel `name`, outside the interpreter lock."""
    words: list[int] = []
    for argument in arguments:
        if type(argument) is Region:
            words += argument.words
        elif type(argument) is array:
            words += (argument.buffer_info()[0], len(argument) * argument.itemsize)
        else:
            words.append(argument)  # type: ignore[arg-type]
    packed = array("q", words)
    return _function(name)(packed.buffer_info()[0])
