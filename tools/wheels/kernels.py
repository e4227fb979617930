"""Cross-compiles the core into libraries that import nothing, not even from libc."""

import struct
import subprocess
import sys
from pathlib import Path

import llvmlite.binding as llvm

from shengyun.core.exports import EXPORTS
from shengyun.native.compiler import compile_in_parallel, emit_object
from wheels.targets import Target

ELF32_FLAGS, HARD_FLOAT_CALLS = 0x24, 0x400


def _object_code(target: Target) -> bytes:
    compile_in_parallel(EXPORTS)
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    machine = llvm.Target.from_triple(target.triple).create_target_machine(
        target.cpu, target.features, opt=3, reloc="pic", codemodel="default"
    )
    return emit_object(EXPORTS, machine)


def cross_compile(target: Target, library: Path) -> None:
    """Zig's runtime supplies division where the processor has none."""
    objects = library.with_suffix(".o")
    objects.write_bytes(_object_code(target))
    link = [sys.executable, "-m", "ziglang", "build-lib", str(objects), f"-femit-bin={library}"]
    link += ["-target", target.zig_target, "-mcpu", target.zig_cpu, "-O", "ReleaseFast"]
    link += ["-dynamic", "-fcompiler-rt", "-fstrip", "-z", "defs", "--gc-sections"]
    subprocess.run(link, check=True)
    if target.debian.endswith("armel"):
        _allow_any_float_calls(library)


def _allow_any_float_calls(library: Path) -> None:
    """No float crosses the library's edge, so the soft-float loader of the check may take it."""
    data = bytearray(library.read_bytes())
    (flags,) = struct.unpack_from("<I", data, ELF32_FLAGS)
    struct.pack_into("<I", data, ELF32_FLAGS, flags & ~HARD_FLOAT_CALLS)
    library.write_bytes(data)
