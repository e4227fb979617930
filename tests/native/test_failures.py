"""`make` and the build hook, on a copy of the project that has one small kernel."""

import ctypes
import os
import shutil
import subprocess
import sys
import zipfile

import llvmlite.binding as llvm
import pytest
from support import HAS_LINKER, ROOT, needs_zig

from shengyun import ShengyunError
from shengyun.native.compiler import host, machine_for
from shengyun.runtime.linker import ZIG, link

LIBRARY = "engine/shengyun/kernels.bin"
OLDER = b"of an older kernel"
KERNEL = """from shengyun.native.kernel import Span, i32, kernel
@kernel
def tiny(values: Span[i32]) -> int:
    return {}
EXPORTS = dict(tiny=tiny)
"""
COPIED = "Makefile pyproject.toml README.md tools/release/build_hook.py".split()
COPIED_MODULES = ["errors", "core/api/version"]
COPIED_MODULES += [f"runtime/{name}" for name in ("build", "library", "linker", "resources")]
MAKE = ["make", "install", "-o", ".venv/runtime", "-o", "data/full.language"]
MAKE += [f"BIN='{os.path.dirname(sys.executable)}'"]
WHEEL = [sys.executable, "-m", "hatchling", "build", "-t", "wheel"]

needs_linker = pytest.mark.skipif(not HAS_LINKER, reason="needs a C compiler")
needs_make = pytest.mark.skipif(not shutil.which("make"), reason="needs make")
each_way = pytest.mark.parametrize(
    "command", [pytest.param(MAKE, marks=needs_make), WHEEL], ids=["make", "wheel"]
)
each_linker = pytest.mark.parametrize(
    "compiler",
    [
        pytest.param("cc", marks=needs_linker),
        pytest.param("none", marks=needs_zig),
        pytest.param("cc -labsent", marks=needs_zig),
    ],
)


def build(project, command, result, **env):
    package = project / "engine/shengyun"
    ignored = shutil.ignore_patterns("*.bin", "__pycache__")
    shutil.copytree(ROOT / "engine/shengyun/native", package / "native", ignore=ignored)
    for name in (*COPIED, *(f"engine/shengyun/{name}.py" for name in COPIED_MODULES)):
        (project / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, project / name)
    for folder in ("tools/data/language", "data"):
        (project / folder).mkdir(parents=True)
    (package / "__init__.py").touch()
    (package / "core/api/private.py").write_text(KERNEL.format(result))
    (project / "tools/data/language/build.py").touch()
    if command == MAKE:
        (project / LIBRARY).write_bytes(OLDER)
        os.utime(project / LIBRARY, (0, 0))
    env = {**os.environ, "PYTHONPATH": str(project / "engine"), "MAKEFLAGS": "", **env}
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    return subprocess.run(command, cwd=project, env=env, **streams)


def has_library(project):
    if wheels := list(project.glob("dist/*.whl")):
        return "shengyun/kernels.bin" in zipfile.ZipFile(wheels[0]).namelist()
    return (project / LIBRARY).exists() and (project / LIBRARY).read_bytes() != OLDER


@each_way
@each_linker
def test_a_sound_kernel_becomes_a_library(tmp_path, command, compiler):
    done = build(tmp_path, command, "values[0]", CC=compiler)
    assert done.returncode == 0, done.stdout
    assert has_library(tmp_path)


@each_way
def test_a_kernel_that_does_not_compile_fails_the_build_with_its_cause(tmp_path, command):
    done = build(tmp_path, command, "values.nonsense")
    assert done.returncode != 0
    assert "Unknown attribute 'nonsense'" in done.stdout
    assert not has_library(tmp_path)


@each_way
def test_a_kernel_that_does_not_link_fails_the_build_with_its_cause(tmp_path, command):
    compiler = """sh -c 'case "$*" in *kernels.o*) echo bad relocation; exit 1; esac' cc"""
    done = build(tmp_path, command, "0", CC=compiler)
    assert done.returncode != 0
    assert "bad relocation" in done.stdout and "Traceback" not in done.stdout
    assert not has_library(tmp_path)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux links without a C library")
@each_linker
def test_each_linker_refuses_a_call_to_the_c_library(tmp_path, monkeypatch, capfd, compiler):
    calling = "declare void @abort()\ndefine void @tiny() {\ncall void @abort()\nret void\n}"
    (tmp_path / "a.o").write_bytes(machine_for(host()).emit_object(llvm.parse_assembly(calling)))
    monkeypatch.setenv("CC", compiler)
    with pytest.raises(ShengyunError, match="failed to link"):
        link(tmp_path / "a.o", tmp_path / "a.so", ["tiny"], needs_libc=False)
    assert "abort" in capfd.readouterr().err
    link(tmp_path / "a.o", tmp_path / "a.so", ["tiny"], needs_libc=True)
    assert ctypes.CDLL(str(tmp_path / "a.so")).tiny


@pytest.mark.parametrize("kind", ["wheel", "editable"])
@pytest.mark.parametrize(
    ("compiler", "needs"),
    [pytest.param("cc", False, marks=needs_linker), ("none", True), ("cc -labsent", True)],
)
def test_pip_is_asked_for_zig_only_where_no_compiler_links(tmp_path, kind, compiler, needs):
    program = f"import hatchling.build as b; print(*b.get_requires_for_build_{kind}())"
    done = build(tmp_path, [sys.executable, "-c", program], "0", CC=compiler)
    assert done.returncode == 0, done.stdout
    assert (ZIG in done.stdout.split()) == needs


def test_with_neither_compiler_nor_zig_the_error_names_both(tmp_path, monkeypatch):
    monkeypatch.setenv("CC", "none")
    monkeypatch.setitem(sys.modules, "ziglang", None)
    with pytest.raises(ShengyunError, match=r"no C compiler can link.*pip install 'ziglang"):
        link(tmp_path / "a.o", tmp_path / "a.so", [], needs_libc=False)
