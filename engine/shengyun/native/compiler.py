"""Compiles kernels one by one, keeping each result, and joins them into one LLVM module."""

import hashlib
import inspect
import multiprocessing
import os
import tempfile
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import llvmlite.binding as llvm

from shengyun.native import kernel, shortcuts
from shengyun.native.calling import PREFIX, SIGNATURES
from shengyun.native.fingerprint import fingerprint, with_callees
from shengyun.native.kernel import Kernel

X86_64 = "x86-64-v2"  # every one since 2009; the first had no rounding multiply, which GSM needs
_CODES: dict[Any, str] = {None: "-", int: "i", bool: "?", float: "f", kernel.Address: "P"}
_waiting: list[Kernel] = []  # what forked workers are to compile, since kernels cannot be pickled


class Processor(NamedTuple):
    """In LLVM's words."""

    triple: str
    cpu: str
    features: str = ""
    abi: str = ""
    relocation: str = "pic"


def _cache_path(name: str) -> Path:
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(home, "shengyun", "kernels", name)


def _kept(name: str, make: Callable[[], bytes]) -> bytes:
    """From the cache, if there is one that can be written."""
    path = _cache_path(name)
    with suppress(OSError):
        return path.read_bytes()
    made = make()
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as draft:
            draft.write(made)
            draft.flush()
            os.fsync(draft.fileno())  # A power cut must not leave an empty file under this name.
        os.replace(draft.name, path)
    return made


def _bitcode(one: Kernel) -> bytes:
    def make() -> bytes:
        from shengyun.native.target.pipeline import lower_kernel  # 320 ms

        return bytes(llvm.parse_assembly(lower_kernel(one)).as_bitcode())

    return _kept(f"{fingerprint(one)}.bc", make)


def _waiting_bitcode(index: int) -> bytes:
    return _bitcode(_waiting[index])


def compile_in_parallel(exports: Mapping[str, Kernel]) -> None:
    """Fills the cache on every core. Only a program with no other thread may call this."""
    kernels = with_callees(exports.values())
    _waiting[:] = [one for one in kernels if not _cache_path(f"{fingerprint(one)}.bc").exists()]
    if len(_waiting) > 1 and "fork" in multiprocessing.get_all_start_methods():
        with multiprocessing.get_context("fork").Pool(min(os.cpu_count() or 1, 4)) as pool:
            pool.map(_waiting_bitcode, range(len(_waiting)), chunksize=4)


def _code(annotation: Any) -> str:
    if annotation in _CODES:
        return _CODES[annotation]
    if hasattr(annotation, "item"):
        item = annotation.item
        return "[" + str(item.__name__ if issubclass(item, kernel.Record) else item._type_)
    return "q" if annotation is kernel.i64 else f"&{annotation.__name__}"


def _signatures(exports: Mapping[str, Kernel]) -> str:
    """A line for each, as `calling` reads it: its name, its result and its arguments."""
    lines = []
    for name, one in exports.items():
        declared = inspect.signature(one.function)
        kinds = (declared.return_annotation, *(p.annotation for p in declared.parameters.values()))
        lines.append(" ".join([name, *map(_code, kinds)]))
    return "\n".join(lines)


def _merged_module(exports: Mapping[str, Kernel], triple: str, described: bool) -> Any:
    """Of these and all that they call. Only the exports are visible."""
    text = _signatures(exports).replace("\n", "\\0A")
    size = len(_signatures(exports)) + 1
    merged = llvm.parse_assembly(
        f'@{SIGNATURES} = constant [{size} x i8] c"{text}\\00"' * described
    )
    for one in with_callees(exports.values()):
        merged.link_in(llvm.parse_bitcode(_bitcode(one)))
    merged.link_in(llvm.parse_assembly(shortcuts.definitions(triple)))
    visible = {one.name: PREFIX + name for name, one in exports.items()} | {SIGNATURES: SIGNATURES}
    for symbol in (*merged.functions, *merged.global_variables):
        if symbol.name in visible:
            symbol.name = visible[symbol.name]
        elif not symbol.is_declaration:
            symbol.linkage = "internal"
    return merged


def machine_for(processor: Processor) -> Any:
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    triple, cpu, features, abi, relocation = processor
    return llvm.Target.from_triple(triple).create_target_machine(
        cpu, features, opt=3, reloc=relocation, codemodel="default", abiname=abi
    )


def host() -> Processor:
    """Any processor of this machine's architecture."""
    triple = llvm.get_process_triple()
    return Processor(triple, X86_64 if triple.startswith("x86_64") else "")


def object_code(
    exports: Mapping[str, Kernel], processor: Processor, described: bool = True
) -> bytes:
    """If it is `described`, it also exports the signatures that `calling` needs."""

    def make() -> bytes:
        machine = machine_for(processor)
        module = _merged_module(exports, machine.triple, described)
        module.triple, module.data_layout = machine.triple, str(machine.target_data)
        passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(2))
        passes.getModulePassManager().run(module, passes)
        return bytes(machine.emit_object(module))

    kernels = map(fingerprint, with_callees(exports.values()))
    name = hashlib.sha256(" ".join([str((processor, described)), *exports, *kernels]).encode())
    return _kept(f"{name.hexdigest()[:32]}.o", make)
