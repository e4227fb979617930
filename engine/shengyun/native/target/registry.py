"""The operations that kernels may use, and the checks that SHENGYUN_BOUNDS_CHECK=1 adds to them."""

import hashlib
import os
from collections.abc import Callable
from typing import Any

from llvmlite import ir

from shengyun.native.fingerprint import checks_bounds
from shengyun.native.target.types import BYTE, POINTER, WORD, call

# Takes the arguments' types. Unless they do not suit it, gives a signature and a function of an
# IR builder and the arguments' values that emits the code.
Operation = Callable[..., tuple[Any, Callable[..., Any]] | None]
OPERATIONS: dict[Any, list[Operation]] = {}


def operation(*functions: Any) -> Callable[[Operation], Operation]:
    def register(definition: Operation) -> Operation:
        for function in functions:
            OPERATIONS.setdefault(function, []).append(definition)
        return definition

    return register


def constant_bytes(builder: Any, data: bytes) -> Any:
    """Its address. Kernels that use the same bytes share them."""
    name = f"constant.{hashlib.sha256(data).hexdigest()[:16]}"
    stored = builder.module.globals.get(name)
    if stored is None:
        stored = ir.GlobalVariable(builder.module, ir.ArrayType(BYTE, len(data)), name)
        stored.initializer, stored.linkage = stored.value_type(bytearray(data)), "linkonce_odr"
        stored.global_constant, stored.unnamed_addr, stored.align = True, True, 4
    return builder.bitcast(stored, POINTER)


def require(builder: Any, holds: Callable[[], Any], problem: str) -> None:
    """With bounds checks on, ends the process unless it holds, and says where."""
    if checks_bounds():
        with builder.if_then(builder.not_(holds()), likely=False):
            place = f"{os.path.basename(builder.place.filename)}:{builder.place.line}"
            message = f"kernel at {place}: {problem}\n".encode()
            text = constant_bytes(builder, message)
            call(builder, "write", WORD, WORD(2), text, ir.IntType(64)(len(message)))
            call(builder, "abort", ir.VoidType())
            builder.unreachable()
