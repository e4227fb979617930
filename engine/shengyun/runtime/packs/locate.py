"""Finds a voice by path or by name."""

import os

from shengyun.errors import PackError
from shengyun.runtime.resources import data_path

SUFFIX = ".voice"
DEFAULT = "default"
BUNDLED = (DEFAULT, "female", "male")


def user_folder() -> str:
    home = os.environ.get("XDG_DATA_HOME") or os.path.expanduser("~/.local/share")
    return os.path.join(home, "shengyun", "voices")


def installed_voices() -> dict[str, str]:
    """Paths by name: the user's own voices, and those that ship."""
    folder = user_folder()
    names = (
        sorted(os.listdir(folder)) if os.access(folder, os.R_OK) and os.path.isdir(folder) else []
    )
    own = {n.removesuffix(SUFFIX): os.path.join(folder, n) for n in names if n.endswith(SUFFIX)}
    return {name: data_path(name + SUFFIX) for name in BUNDLED} | own


def is_bundled(path: str | os.PathLike[str]) -> bool:
    return any(path == data_path(name + SUFFIX) for name in BUNDLED)


def find_voice(wanted: str | os.PathLike[str] | None) -> str:
    if wanted is not None and os.path.isfile(wanted):
        return os.fspath(wanted)
    name, voices = DEFAULT if wanted is None else os.fspath(wanted), installed_voices()
    if name not in voices:
        raise PackError(
            f"no voice file or installed voice is named {name} (installed: {', '.join(voices)})"
        )
    return voices[name]
