"""Array types and the compiler setting that the builder's modules share."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from shengyun.native.kernel import Span, size_of

Array = NDArray[Any]
Item = TypeVar("Item")
Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))


def vectorised(function: Function) -> Function:
    """Compiled with sums reordered for speed, so results may differ between processors."""
    options = {"fastmath": {"reassoc", "contract"}, "error_model": "numpy"}
    return cast(Function, numba.njit(cache=True, nogil=True, **options)(function))


def records(values: Array, kind: type[Item]) -> Span[Item]:
    """A copy of an array's bytes, as the core's kernels take them."""
    items: Any = kind
    copied: Span[Item] = (items * (values.nbytes // size_of(kind))).from_buffer_copy(
        values.tobytes()
    )
    return copied


def groups(keys: Array) -> dict[int, Array]:
    """The positions that hold each key."""
    order = np.argsort(keys, kind="stable")
    found, starts = np.unique(keys[order], return_index=True)
    return dict(zip(found.tolist(), np.split(order, starts[1:]), strict=False))
