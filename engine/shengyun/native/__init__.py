"""Calls the Numba kernels without importing Numba or NumPy.

Each kernel is a C function of one argument, a list of 64-bit words: an address and a byte
count for each buffer, or a number's value. The functions come from the library compiled at
install time or, where there is none, from Numba's JIT.
"""

import ctypes
import os
from array import array
from collections.abc import Callable
from functools import cache
from mmap import mmap
from typing import Any

from shengyun.errors import ShengyunError

LIBRARY_PATH = os.path.join(os.path.dirname(__file__), "kernels.bin")
SIGNATURE = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p)


class Region:
    """Memory that many calls share, such as a mapped file, with its address looked up once."""

    __slots__ = ("memory", "words")

    def __init__(self, memory: memoryview | mmap | bytearray) -> None:
        """`memory` must count as writable to have an address: map files with ACCESS_COPY."""
        self.memory = memoryview(memory)
        size = self.memory.nbytes
        # The view keeps the memory in place.
        self.words = (ctypes.addressof(ctypes.c_char.from_buffer(memory)) if size else 0, size)


def zeros(typecode: str, count: int) -> "array[Any]":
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
        from shengyun.native.jit import compile_entry
    except ImportError as error:
        raise ShengyunError(
            f"the kernels are not compiled, and Numba cannot run: {error}"
        ) from None
    return SIGNATURE(compile_entry(name).address)


def call(name: str, *arguments: "array[Any] | Region | int") -> int:
    """Run the kernel `name`, outside the interpreter lock."""
    words = array("q")
    for argument in arguments:
        if isinstance(argument, array):
            address, count = argument.buffer_info()
            words.extend((address, count * argument.itemsize))
        elif isinstance(argument, Region):
            words.extend(argument.words)
        else:
            words.append(argument)
    return _function(name)(words.buffer_info()[0])
