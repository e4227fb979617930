"""`make` and the build hook, on a copy of the project that has one small kernel."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest
from support import HAS_LINKER, ROOT

LIBRARY = "engine/shengyun/kernels.bin"
KERNEL = """from shengyun.native.kernel import Span, i32, kernel
@kernel
def tiny(values: Span[i32]) -> int:
    return {}
EXPORTS = dict(tiny=tiny)
"""
MAKE = ["make", "install", "-o", ".venv/runtime", "-o", "data/full.language"]
MAKE += [f"BIN='{os.path.dirname(sys.executable)}'"]
WHEEL = [sys.executable, "-m", "hatchling", "build", "-t", "wheel"]

needs_linker = pytest.mark.skipif(not HAS_LINKER, reason="needs a C compiler")
needs_make = pytest.mark.skipif(not shutil.which("make"), reason="needs make")
each_way = pytest.mark.parametrize(
    "command", [pytest.param(MAKE, marks=needs_make), WHEEL], ids=["make", "wheel"]
)


def build(project, command, result, **env):
    package = project / "engine/shengyun"
    ignored = shutil.ignore_patterns("*.bin", "__pycache__")
    shutil.copytree(ROOT / "engine/shengyun/native", package / "native", ignore=ignored)
    for folder in ("tools/data/language", "data", "engine/shengyun/core"):
        (project / folder).mkdir(parents=True)
    for name in "Makefile pyproject.toml README.md tools/release/build_hook.py".split():
        shutil.copy(ROOT / name, project / name)
    for name in ("errors.py", "build.py", "library.py"):
        shutil.copy(ROOT / "engine/shengyun" / name, package)
    (package / "__init__.py").touch()
    shutil.copy(ROOT / "engine/shengyun/core/api/version.py", package / "core")
    (package / "core/api/private.py").write_text(KERNEL.format(result))
    (project / "tools/data/language/build.py").touch()
    if command == MAKE:
        (project / LIBRARY).write_text("of an older kernel")
        os.utime(project / LIBRARY, (0, 0))
    env = {**os.environ, "PYTHONPATH": str(project / "engine"), "MAKEFLAGS": "", **env}
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    return subprocess.run(command, cwd=project, env=env, **streams)


def has_library(project):
    wheels = (zipfile.ZipFile(wheel).namelist() for wheel in project.glob("dist/*.whl"))
    return (project / LIBRARY).exists() or any("kernels.bin" in " ".join(w) for w in wheels)


@needs_linker
def test_a_sound_kernel_goes_into_the_wheel(tmp_path):
    done = build(tmp_path, WHEEL, "values[0]")
    assert done.returncode == 0, done.stdout
    assert has_library(tmp_path)


@needs_linker
@each_way
@pytest.mark.parametrize(
    ("result", "linker", "cause"),
    [("values.nonsense", "cc", "Unknown attribute 'nonsense'"), ("0", "cc -labsent", "-labsent")],
    ids=["compile", "link"],
)
def test_a_broken_kernel_fails_the_build_with_its_cause(tmp_path, command, result, linker, cause):
    done = build(tmp_path, command, result, CC=linker)
    assert done.returncode != 0
    assert cause in done.stdout
    assert not list(tmp_path.glob("dist/*.whl"))


@each_way
def test_with_no_linker_the_jit_takes_over(tmp_path, command):
    done = build(tmp_path, command, "values[0]", CC="none")
    assert done.returncode == 0, done.stdout
    assert "JIT will run the kernels" in done.stdout
    assert not has_library(tmp_path)
