"""Cross-compiles the kernels into libraries that import nothing, not even from libc."""

import os
import re
import struct
import subprocess
import sys
from pathlib import Path

from shengyun.old_native.build import merged_module, optimize
from wheels.targets import Target

HOST_DETAILS = re.compile(r'^target (triple|datalayout) = .*|"target-(cpu|features)"="[^"]*"', re.M)
# Zig's single-precision exp is often a bit off glibc's, which is nearly always correctly rounded.
WIDE_EXP = """
define internal float @wide_exp(float %x) {
  %wide = fpext float %x to double
  %exact = call double @llvm.exp.f64(double %wide)
  %result = fptrunc double %exact to float
  ret float %result
}
"""
ELF32_FLAGS, HARD_FLOAT_CALLS = 0x24, 0x400


def neutral_code() -> str:
    """LLVM IR for any processor. Optimising it would fix the offsets of 64-bit pointers in it."""
    if "numba" in sys.modules:
        raise RuntimeError("Numba has already read its settings")
    os.environ["NUMBA_OPT"] = "0"
    return str(merged_module())


def _object_code(code: str, target: Target) -> bytes:
    import llvmlite.binding as llvm

    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    machine = llvm.Target.from_triple(target.triple).create_target_machine(
        target.cpu, target.features, opt=3, reloc="pic", codemodel="default"
    )
    code = re.sub(r"(call .*@)(llvm\.exp\.f32|expf)\(", r"\1wide_exp(", code) + WIDE_EXP
    head = f'target triple = "{target.triple}"\ntarget datalayout = "{machine.target_data}"\n'
    module = llvm.parse_assembly(head + HOST_DETAILS.sub("", code))
    for level in (2, 3):  # one round leaves some calls to Python that can never run
        optimize(module, machine, level)
    return bytes(machine.emit_object(module))


def _allow_any_float_calls(library: Path) -> None:
    """No float crosses the library's edge, so the soft-float loader of the check may take it."""
    data = bytearray(library.read_bytes())
    (flags,) = struct.unpack_from("<I", data, ELF32_FLAGS)
    struct.pack_into("<I", data, ELF32_FLAGS, flags & ~HARD_FLOAT_CALLS)
    library.write_bytes(data)


def cross_compile(code: str, target: Target, library: Path) -> None:
    """Zig's runtime supplies memset, 64-bit division and the usual maths, but not pow or atan2."""
    objects = library.with_suffix(".o")
    objects.write_bytes(_object_code(code, target))
    link = [sys.executable, "-m", "ziglang", "build-lib", str(objects), f"-femit-bin={library}"]
    link += ["-target", target.zig_target, "-mcpu", target.zig_cpu, "-O", "ReleaseFast"]
    link += ["-dynamic", "-fcompiler-rt", "-fstrip", "-z", "defs", "--gc-sections"]
    subprocess.run(link, check=True)
    if target.debian.endswith("armel"):
        _allow_any_float_calls(library)
