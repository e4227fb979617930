"""Compiles the entry kernels ahead of time: `python -m shengyun.old_native.build`.

Numba emits the machine code; the C compiler only links it. `numba.pycc` would do the same,
but its modules import NumPy, which costs more than speaking a sentence.
"""

import ctypes
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from shengyun.old_native import LIBRARY_PATH

# Kernels only borrow their callers' memory, so there is nothing to count.
NO_REFERENCE_COUNTS = """
define void @NRT_incref(ptr %memory) alwaysinline { ret void }
define void @NRT_decref(ptr %memory) alwaysinline { ret void }
"""


def merged_module() -> Any:
    """The LLVM module of all the kernels, in which only the entries are visible."""
    # Any processor of this architecture must run the library. Numba reads these on import.
    os.environ.update(NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="")
    import llvmlite.binding as llvm
    import numba

    from shengyun.old_native import jit
    from shengyun.old_native.kernel import OPTIONS

    merged = llvm.parse_assembly("")
    for name in jit.load_entries():
        namespace: dict[str, Any] = {"__name__": f"shengyun_{name}"}
        exec(jit.wrapper_source(name), namespace)
        function = numba.cfunc(jit.C_SIGNATURE, **OPTIONS)(namespace["run"])
        module = llvm.parse_assembly(function.inspect_llvm())
        module.link_in(llvm.parse_assembly(NO_REFERENCE_COUNTS))
        for symbol in (*module.functions, *module.global_variables):
            if symbol.name == function.native_name:
                symbol.name = f"shengyun_{name}"
            elif not symbol.is_declaration:
                symbol.linkage = "internal"
        merged.link_in(module)
    return merged


def optimize(module: Any, machine: Any, level: int) -> None:
    """With everything internal, this proves that no kernel raises and drops the calls to Python."""
    import llvmlite.binding as llvm

    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(level))
    passes.getModulePassManager().run(module, passes)


def _object_code() -> bytes:
    import llvmlite.binding as llvm

    module = merged_module()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    machine = target.create_target_machine(opt=3, reloc="pic", codemodel="default")
    optimize(module, machine, 2)
    return bytes(machine.emit_object(module))


def build(destination: str = LIBRARY_PATH) -> None:
    """With no linker this leaves no library. Any other failure raises."""
    compiler = shlex.split(os.environ.get("CC") or "cc")
    if not shutil.which(compiler[0]):
        Path(destination).unlink(missing_ok=True)
        print(f"No C compiler is named {compiler[0]}, so Numba's JIT will run the kernels.")
        return
    with tempfile.TemporaryDirectory(dir=Path(destination).parent) as folder:
        code, library = Path(folder, "kernels.o"), Path(folder, "kernels.so")
        code.write_bytes(_object_code())
        self_contained = ["-Wl,--no-undefined"] if sys.platform == "linux" else []
        link = [*compiler, "-shared", *self_contained, "-o", str(library), str(code), "-lm"]
        subprocess.run(link, check=True)
        ctypes.CDLL(str(library))  # the runtime would pass over one that does not load
        os.replace(library, destination)


if __name__ == "__main__":
    build(*sys.argv[1:])
