"""Compiles the kernels into the wheel, and puts the data files beside them.

`wheels/build.py` gives this hook a `library` that is already compiled, and the wheel's `tag`.
"""

import os
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class KernelHook(BuildHookInterface):  # type: ignore[misc]
    def _compile(self, folder: Path) -> str | None:
        """None where there is no linker."""
        library = str(folder / "kernels.bin")
        paths = [str(Path(self.root, "engine")), *filter(None, [os.environ.get("PYTHONPATH")])]
        command = [sys.executable, "-m", "shengyun.old_native.build", library]
        compiled = subprocess.run(command, env={**os.environ, "PYTHONPATH": os.pathsep.join(paths)})
        if compiled.returncode:
            raise SystemExit("The kernels failed to compile or link; the cause is above.")
        return library if os.path.exists(library) else None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        if version == "editable":
            self._compile(Path(self.root, "engine/shengyun/old_native"))
            return
        build_data["force_include"][str(Path(self.root, "data"))] = "shengyun/data"
        if library := self.config.get("library") or self._compile(Path(self._scratch.name)):
            build_data["force_include"][library] = "shengyun/old_native/kernels.bin"
            # The library does not call into Python, so any version can load it.
            platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
            build_data.update(pure_python=False, tag=self.config.get("tag", f"py3-none-{platform}"))

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
