"""Wraps each entry kernel as a C function, cached on disk by Numba."""

import hashlib
import importlib
import importlib.util
import os
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import Any, get_args

import numba
import numpy as np
from numba.core import cgutils, types
from numba.extending import intrinsic

from shengyun.old_native.kernel import ENTRIES, OPTIONS

PACKAGE = Path(__file__).parent.parent
C_SIGNATURE = "int64(CPointer(int64))"


@intrinsic  # type: ignore[untyped-decorator]
def as_pointer(_typing: Any, address: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], cgutils.voidptr_t)

    return types.voidptr(address), emit


@cache
def load_entries() -> dict[str, Any]:
    """Import every module that defines an entry kernel."""
    for path in sorted(PACKAGE.rglob("*.py")):
        if b"\n@entry" in path.read_bytes():
            parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
            importlib.import_module(".".join(parts))
    return ENTRIES


def wrapper_source(name: str) -> str:
    """A module whose `run(words)` unpacks the word list and calls the kernel."""
    annotations = dict(load_entries()[name].py_func.__annotations__)
    del annotations["return"]
    arguments, word = [], 0
    for annotation in annotations.values():
        if annotation is int:
            arguments.append(f"words[{word}]")
            word += 1
        else:
            dtype = np.dtype(get_args(get_args(annotation)[-1] or annotation)[0])
            count = f"words[{word + 1}] // {dtype.itemsize}"
            arguments.append(f"carray(as_pointer(words[{word}]), {count}, np.{dtype.name})")
            word += 2
    return (
        "import numpy as np\nfrom numba import carray\n"
        "from shengyun.old_native.jit import as_pointer, load_entries\n"
        f"target = load_entries()[{name!r}]\n"
        f"def run(words):\n    return target({', '.join(arguments)})\n"
    )


@cache
def _cache_folder() -> Path:
    """Named after the sources, since Numba's cache misses changes in the kernels a kernel calls."""
    digest = hashlib.sha256()
    for path in sorted(PACKAGE.rglob("*.py")):
        digest.update(path.read_bytes())
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    folder = Path(home, "shengyun", "jit", digest.hexdigest()[:16])
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return Path(tempfile.mkdtemp(prefix="shengyun-"))
    return folder if os.access(folder, os.W_OK) else Path(tempfile.mkdtemp(prefix="shengyun-"))


@cache
def compile_entry(name: str) -> Any:
    path = _cache_folder() / f"shengyun_{name}.py"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as draft:
            draft.write(wrapper_source(name))
        os.replace(draft.name, path)
    spec = importlib.util.spec_from_file_location(path.stem, path)
    assert spec is not None and spec.loader is not None
    module = sys.modules[path.stem] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return numba.cfunc(C_SIGNATURE, cache=True, **OPTIONS)(module.run)
