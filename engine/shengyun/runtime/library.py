"""The core, as compiled at install time or, where there was no linker, by the JIT."""

from __future__ import annotations

import ctypes
import os

from shengyun.errors import ShengyunError
from shengyun.native.calling import Functions
from shengyun.runtime.resources import PACKAGE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_CHECKED = os.environ.get("SHENGYUN_BOUNDS_CHECK") == "1"
PATH = os.path.join(PACKAGE, "kernels-checked.bin" if _CHECKED else "kernels.bin")
_loaded: list[Callable[[str], int]] = []


def compiled_library() -> ctypes.CDLL | None:
    """Gives None if there is none, so that the JIT is to run the kernels."""
    if os.environ.get("SHENGYUN_JIT") == "1" or not os.path.exists(PATH):
        return None
    try:
        return ctypes.CDLL(PATH)
    except OSError as error:
        problem = f"the compiled kernels cannot be loaded: {error}"
        raise ShengyunError(f"{problem}; reinstall shengyun for this machine") from None


def _load() -> Callable[[str], int]:
    if library := compiled_library():
        return lambda name: ctypes.cast(library[name], ctypes.c_void_p).value or 0
    try:
        from shengyun.core.api.private import EXPORTS  # 60 ms
        from shengyun.native import jit  # 90 ms

        return jit.load(EXPORTS)
    except ImportError as error:
        problem = f"the kernels are not compiled, and Numba cannot run: {error}"
        raise ShengyunError(problem) from None


def _find_symbol(name: str) -> int:
    if not _loaded:
        _loaded.append(_load())
    return _loaded[0](name)


core = Functions(_find_symbol)  # those of `core/api/private.py`
