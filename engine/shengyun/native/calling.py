"""Calls compiled kernels from Python, checking each argument against the kernel's signature."""

from __future__ import annotations

import ctypes
import mmap

from shengyun.native.kernel import Span

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeVar

    T = TypeVar("T")

PREFIX = "shengyun_"
SIGNATURES = PREFIX + "signatures"
_SCALARS: dict[str, Any] = {
    **{"-": None, "i": ctypes.c_int32, "?": ctypes.c_int32, "f": ctypes.c_float},
    **{"q": ctypes.c_int64, "P": ctypes.c_void_p},
}
_MAX_ITEMS = 2**31 - 1


class Block:
    """Memory for a record that Python never looks into, and so need not import."""

    def __init__(self, size: int, *records: str) -> None:
        """`records` names its class, and any that lies at the start of that."""
        self.records = records
        self.kept: list[object] = []  # what it points into
        # Only the pages that are used count as this process's.
        self.memory = mmap.mmap(-1, size, access=mmap.ACCESS_COPY)
        self.address = ctypes.addressof(ctypes.c_char.from_buffer(self.memory))

    def view(self, kind: type[T]) -> T:
        """Gives the record that lies at its start."""
        record: T = kind.from_buffer(self.memory)  # type: ignore[attr-defined]
        return record


def items_of(span: Any) -> Any:
    """What a record's span points at, for as long as that lasts."""
    return (span.item * span.length).from_address(span.address) if span.length else b""


def span_of(items: Any) -> Any:
    """For a record's field: it points at an `array_of`, which must outlast it."""
    span: Any = Span
    return span[items._type_](ctypes.addressof(items), len(items))


def _span(code: str, memory: Any) -> tuple[Any, int] | None:
    """Its address and length, unless it holds something else. NumPy's records have no name."""
    view = memoryview(memory)
    if len(code) > 1:
        kind = getattr(memory, "_type_", None)
        suits = kind.__name__ == code if kind else view.format.startswith("T")
    else:
        suits = view.format.lstrip("<@=").replace("l", "q" if view.itemsize == 8 else "i") == code
    if not (suits and view.c_contiguous and view.nbytes <= _MAX_ITEMS):
        return None
    count = view.nbytes // view.itemsize
    if not count or (type(view.obj) is bytes and len(view.obj) == view.nbytes):
        return view.obj if count else None, count
    if view.readonly:
        return memory.__array_interface__["data"][0], count
    return ctypes.addressof(ctypes.c_char.from_buffer(view)), count


def _bind(name: str, address: int, result: str, codes: list[str]) -> Callable[..., Any]:
    kinds: list[Any] = []
    for code in codes:
        kinds += [_SCALARS.get(code, ctypes.c_void_p)] + [ctypes.c_int32] * (code[0] == "[")
    function = ctypes.CFUNCTYPE(_SCALARS[result], *kinds)(address)

    def call(*arguments: Any) -> Any:
        passed: list[Any] = []
        for code, argument in zip(codes, arguments, strict=True):
            if code in _SCALARS:
                passed.append(argument)
            elif isinstance(argument, Block) and code[0] == "&" and code[1:] in argument.records:
                passed.append(argument.address)
            elif code[0] == "&" and type(argument).__name__ == code[1:]:
                passed.append(ctypes.addressof(argument))
            elif code[0] == "[" and (span := _span(code[1:], argument)):
                passed += span
            else:
                raise TypeError(f"{name} takes {code}, not this {type(argument).__name__}")
        return bool(function(*passed)) if result == "?" else function(*passed)

    return call


class Functions:
    """Each exported kernel as an attribute. A call runs outside the interpreter lock."""

    def __init__(self, find_symbol: Callable[[str], int]) -> None:
        self._find_symbol = find_symbol

    def __getattr__(self, name: str) -> Callable[..., Any]:
        for line in ctypes.string_at(self._find_symbol(SIGNATURES)).decode().split("\n"):
            if line.startswith(name + " "):
                _, result, *codes = line.split()
                function = _bind(name, self._find_symbol(PREFIX + name), result, codes)
                setattr(self, name, function)
                return function
        raise AttributeError(f"no kernel is exported as {name}")
