"""Compiles the core ahead of time: `python -m shengyun.runtime.build [LIBRARY]`.

Numba and LLVM make the machine code, and the C compiler only links it.
"""

import ctypes
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from shengyun.core.api.private import EXPORTS
from shengyun.native.compiler import compile_in_parallel, host, object_code
from shengyun.native.fingerprint import checks_bounds
from shengyun.runtime.library import PATH


def build(destination: str = PATH) -> None:
    """With no linker this leaves no library. Any other failure raises."""
    compiler = shlex.split(os.environ.get("CC") or "cc")
    if not shutil.which(compiler[0]):
        Path(destination).unlink(missing_ok=True)
        print(f"No C compiler is named {compiler[0]}, so Numba's JIT will run the kernels.")
        return
    compile_in_parallel(EXPORTS)
    with tempfile.TemporaryDirectory(dir=Path(destination).parent) as folder:
        code, library = Path(folder, "kernels.o"), Path(folder, "kernels.so")
        code.write_bytes(object_code(EXPORTS, host()))
        # This proves that the core needs no C library. A failed bounds check prints through one.
        alone = sys.platform == "linux" and not checks_bounds()
        flags = ["-nostdlib", "-Wl,--no-undefined", "-lgcc"] if alone else []
        subprocess.run([*compiler, "-shared", "-o", str(library), str(code), *flags], check=True)
        with open(library, "r+b") as linked:
            os.fsync(linked.fileno())
        ctypes.CDLL(str(library))  # It must load before it takes the old one's place.
        os.replace(library, destination)


if __name__ == "__main__":
    build(*sys.argv[1:])
