"""Compiles the kernels into the wheel, and puts the data files beside them."""

import os
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class KernelHook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root, editable = Path(self.root), version == "editable"
        self._scratch = tempfile.TemporaryDirectory()
        library = (
            root / "engine/shengyun/native" if editable else Path(self._scratch.name)
        ) / "kernels.bin"
        paths = [str(root / "engine"), *filter(None, [os.environ.get("PYTHONPATH")])]
        command = [sys.executable, "-m", "shengyun.native.build", str(library)]
        compiled = subprocess.run(command, env={**os.environ, "PYTHONPATH": os.pathsep.join(paths)})
        if compiled.returncode:
            self.app.display_warning("The kernels were not compiled; Numba's JIT will run them.")
        if editable:
            return
        build_data["force_include"][str(root / "data")] = "shengyun/data"
        if not compiled.returncode:
            build_data["force_include"][str(library)] = "shengyun/native/kernels.bin"
            # The library does not call into Python, so any version can load it.
            platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
            build_data.update(pure_python=False, tag=f"py3-none-{platform}")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
