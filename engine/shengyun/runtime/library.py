"""Loads the core, which was compiled into a library when the package was built."""

import ctypes
import os
from functools import cache

from shengyun.errors import ShengyunError
from shengyun.native.calling import Functions
from shengyun.runtime.resources import PACKAGE

_CHECKED = os.environ.get("SHENGYUN_BOUNDS_CHECK") == "1"
PATH = os.path.join(PACKAGE, "kernels-checked.bin" if _CHECKED else "kernels.bin")
_REMEDY = "reinstall shengyun on this machine, or run `make install` in a clone"


@cache
def _library() -> ctypes.CDLL:
    try:
        return ctypes.CDLL(PATH)
    except OSError as error:
        problem = f"cannot be loaded: {error}" if os.path.exists(PATH) else f"are missing: {PATH}"
        raise ShengyunError(f"the compiled kernels {problem}; {_REMEDY}") from None


def find_symbol(name: str) -> int:
    """Gives the address of a symbol in the library, which the first call loads."""
    try:
        return ctypes.cast(_library()[name], ctypes.c_void_p).value or 0
    except AttributeError:
        raise ShengyunError(f"the compiled kernels have no {name}; {_REMEDY}") from None


kernels = Functions(find_symbol)  # those of `core/api/private.py`
