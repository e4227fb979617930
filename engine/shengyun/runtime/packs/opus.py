"""Lends the core a decoder of Opus: the system's libopus, or else libsndfile."""

from __future__ import annotations

import ctypes
import os

from shengyun.errors import PackError
from shengyun.runtime.library import kernels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shengyun.runtime.header import Voice

_NAMES = ("libopus.so.0", "libopus.0.dylib", "/opt/homebrew/lib/libopus.0.dylib")
_WINDOWS_NAMES = ("opus.dll", "libopus-0.dll")


def _places() -> tuple[str, ...]:
    """On Windows, Python does not look along the PATH for a library."""
    if os.name != "nt":
        return _NAMES
    folders = filter(os.path.isabs, os.get_exec_path())
    return (*_WINDOWS_NAMES, *(os.path.join(f, name) for f in folders for name in _WINDOWS_NAMES))


def libopus() -> ctypes.CDLL | None:
    for name in _places():
        try:
            return ctypes.CDLL(name)
        except OSError:
            continue
    return None


def lend_decoder(
    voice: Voice, audio: memoryview, codec: str, rate: int, errors: list[BaseException]
) -> None:
    """`errors` collects whatever libsndfile raises while the core is calling it."""
    library = libopus() if codec == "opus" else None
    if library is None:
        from shengyun.runtime.packs.ogg import run_decoder  # 11 ms

        voice.kept.append(decoder := run_decoder(audio, codec, rate, errors))
        kernels.lend_run_decoder(voice, decoder)
    elif voice.use_opus(library):
        raise PackError("libopus cannot start a decoder")
