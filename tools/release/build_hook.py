"""Compiles the core and the language file into the wheel, and puts the other data beside them.

`wheels/build.py` gives this hook a `library` that is already compiled, and the wheel's `tag`.
"""

import os
import platform
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def platform_tag(python_platform: str, macos: str, machine: str) -> str:
    """On macOS the library is for this version and processor, whatever Python was built for."""
    if not python_platform.startswith("macosx"):
        return python_platform.replace("-", "_").replace(".", "_")
    major, minor = map(int, f"{macos}.0".split(".")[:2])
    # From macOS 11 on, pip accepts only tags whose minor version is 0.
    return f"macosx_{major}_{0 if major >= 11 else minor}_{machine}"


class KernelHook(BuildHookInterface):  # type: ignore[misc]
    def _run(self, module: str, *words: Path, failure: str, stdout: int | None = None) -> str:
        paths = filter(None, [self.root, os.environ.get("PYTHONPATH")])
        environment = {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}
        # Once it is installed as editable, pip's isolation takes this folder out of PYTHONPATH.
        command = [sys.executable, "-m", module, *map(str, words)]
        engine = Path(self.root, "engine")
        done = subprocess.run(command, env=environment, cwd=engine, stdout=stdout, text=True)
        if done.returncode:
            raise SystemExit(f"{failure}; the cause is above.")
        return done.stdout

    def _compile(self, folder: Path) -> str:
        library = folder / "kernels.bin"
        self._run("shengyun.runtime.build", library, failure="The kernels failed to build")
        return str(library)

    def dependencies(self) -> list[str]:
        """Asks for Zig only where no C compiler can link, since it is a large download."""
        failure = "The search for a linker failed"
        return self._run("shengyun.runtime.linker", failure=failure, stdout=subprocess.PIPE).split()

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch, data = tempfile.TemporaryDirectory(), Path(self.root, "data")
        made = data if version == "editable" else Path(self._scratch.name)
        self._run("tools.data.language.build", made, failure="The language file failed to compile")
        if version == "editable":
            self._compile(Path(self.root, "engine/shengyun"))
            return
        for path in (
            *data.glob("*.voice"),
            *data.glob("builder"),
            *data.glob("script"),
            *made.iterdir(),
        ):
            build_data["force_include"][str(path)] = f"shengyun/data/{path.name}"
        library = self.config.get("library") or self._compile(made)
        build_data["force_include"][library] = "shengyun/kernels.bin"
        # The library does not call into Python, so any version can load it.
        own = platform_tag(sysconfig.get_platform(), platform.mac_ver()[0], platform.machine())
        build_data.update(pure_python=False, tag=self.config.get("tag", f"py3-none-{own}"))

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
