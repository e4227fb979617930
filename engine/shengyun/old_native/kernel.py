"""The decorators and array types that kernel modules are written with.

Kernels never allocate or raise, so their machine code needs nothing from Numba at run time.
They use no fast-math, so every way of compiling them gives the same samples.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

U8 = NDArray[np.uint8]
I8 = NDArray[np.int8]
U16 = NDArray[np.uint16]
I16 = NDArray[np.int16]
U32 = NDArray[np.uint32]
I32 = NDArray[np.int32]
F32 = NDArray[np.float32]

OPTIONS: dict[str, Any] = {"error_model": "numpy"}
ENTRIES: dict[str, Any] = {}

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """A function that other kernels call."""
    return cast(Function, numba.njit(**OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A kernel with so many arrays that passing them would cost as much as its work."""
    return cast(Function, numba.njit(forceinline=True, **OPTIONS)(function))


def entry(function: Function) -> Function:
    """A kernel that `native.call` can run: it takes flat arrays and ints, and returns an int."""
    ENTRIES[function.__name__] = compiled = kernel(function)
    return compiled
