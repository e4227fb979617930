"""The typing context, target context and calling convention that Numba asks a target for."""

import ctypes
import inspect
import operator
from functools import cache
from typing import Any

from llvmlite import ir
from numba.core import base, cgutils, errors, types, typing

from shengyun.native import kernel
from shengyun.native.target import loops, memory, numbers, vectors  # noqa: F401
from shengyun.native.target.registry import OPERATIONS, constant_bytes
from shengyun.native.target.types import (
    BOOL,
    FLOAT,
    INT,
    NONE,
    POINTER,
    WIDE,
    WORD,
    Named,
    RecordType,
    SpanType,
    common,
    convert,
    fits,
    type_for,
)


@cache
def signature_of(callee: kernel.Kernel) -> Any:
    declared = inspect.signature(callee.function)
    kinds = [type_for(parameter.annotation) for parameter in declared.parameters.values()]
    return type_for(declared.return_annotation)(*kinds).replace(pysig=declared)


@cache
def _find(function: Any, kinds: tuple[Any, ...]) -> Any:
    found = (definition(*kinds) for definition in OPERATIONS.get(function, ()))
    return next(filter(None, found), None)


def _field(record: Any, name: str) -> Any:
    return dict(record.about._fields_).get(name) if isinstance(record, RecordType) else None


def _field_address(builder: Any, kind: Any, record: Any, name: str) -> Any:
    return builder.gep(record, [WORD(getattr(kind.about, name).offset)], inbounds=True)


class Typing(typing.BaseContext):  # type: ignore[misc]
    def refresh(self) -> None:
        """None of Numba's own operations is loaded."""

    def resolve_value_type(self, value: Any) -> Any:
        if isinstance(value, tuple):
            return types.BaseTuple.from_types([self.resolve_value_type(part) for part in value])
        if isinstance(value, str | bytes):  # a string is its code points
            return SpanType(kernel.i32 if isinstance(value, str) else kernel.u8)
        if isinstance(value, ctypes.Array):
            return type_for(type(value))
        if callable(value):
            return Named(value)
        if isinstance(value, int) and not -(2**31) <= value < 2**31:
            return WIDE
        return type_for(None if value is None else type(value))

    def resolve_function_type(self, callee: Any, kinds: Any, keywords: Any) -> Any:
        function = getattr(callee, "about", callee)
        if not isinstance(function, kernel.Kernel):
            found = None if keywords else _find(function, tuple(kinds))
            return found and found[0]
        signature = signature_of(function)
        try:
            given = signature.pysig.bind(*kinds, **keywords).arguments
        except TypeError as error:
            raise errors.TypingError(f"{function.name}: {error}") from None
        wanted = dict(zip(signature.pysig.parameters, signature.args, strict=True))
        return signature if all(fits(given[name], wanted[name]) for name in given) else None

    def explain_function_type(self, callee: Any) -> str:
        function = getattr(callee, "about", None)
        return f"it takes {signature_of(function)}" if isinstance(function, kernel.Kernel) else ""

    def resolve_getattr(self, record: Any, name: str) -> Any:
        return _field(record, name) and type_for(_field(record, name))

    def resolve_setattr(self, record: Any, name: str, value: Any) -> Any:
        field = _field(record, name)
        if field is None or issubclass(field, ctypes.Array | kernel.Record):
            return None  # these are copied into
        return NONE(record, type_for(field)) if fits(value, type_for(field)) else None

    def resolve_setitem(self, *kinds: Any) -> Any:
        return self.resolve_function_type(operator.setitem, kinds, {})

    def resolve_static_getitem(self, value: Any, index: Any) -> Any:
        return value[index](value, INT) if isinstance(value, types.BaseTuple) else None

    def unify_pairs(self, left: Any, right: Any) -> Any:
        return common(left, right)

    def unify_types(self, *kinds: Any) -> Any:
        return kinds[0] if len(kinds) == 1 else None

    def can_convert(self, kind: Any, wanted: Any) -> Any:
        return fits(kind, wanted) or None


class Convention:
    """C's, so that any kernel can be exported. A span is an address and then a length."""

    def __init__(self, context: Any) -> None:
        self._context = context

    def _passed(self, kind: Any) -> Any:
        return WORD if kind == BOOL else self._context.get_value_type(kind)

    def function_type(self, result: Any, kinds: Any) -> Any:
        passed = [(POINTER, WORD) if isinstance(k, SpanType) else (self._passed(k),) for k in kinds]
        returned = ir.VoidType() if result == NONE else self._passed(result)
        return ir.FunctionType(returned, [part for parts in passed for part in parts])

    def decode_arguments(self, builder: Any, kinds: Any, function: Any) -> list[Any]:
        given = iter(function.args)
        return [
            memory.make_span(builder, next(given), next(given))
            if isinstance(kind, SpanType)
            else convert(builder, next(given), INT if kind == BOOL else kind, kind)
            for kind in kinds
        ]

    def call(self, builder: Any, callee: kernel.Kernel, values: Any) -> Any:
        signature, passed = signature_of(callee), list[Any]()
        is_foreign = isinstance(callee, kernel.Foreign)
        for kind, value in zip(signature.args, values, strict=True):
            value = builder.zext(value, WORD) if kind == BOOL else value
            passed += memory.parts(builder, value) if isinstance(kind, SpanType) else [value]
            if is_foreign and isinstance(kind, SpanType):  # C may take its length as a size_t
                passed.append(builder.inttoptr(passed.pop(), POINTER))
        kind = self.function_type(signature.return_type, signature.args[is_foreign:])
        if is_foreign:
            kind = ir.FunctionType(kind.return_type, [value.type for value in passed[1:]])
            function = builder.bitcast(passed.pop(0), kind.as_pointer())
        else:
            function = cgutils.get_or_insert_function(builder.module, kind, callee.name)
        result = builder.call(function, passed)
        if signature.return_type == BOOL:
            return convert(builder, result, INT, BOOL)
        return None if signature.return_type == NONE else result

    def return_value(self, builder: Any, value: Any) -> None:
        if builder.function.ftype.return_type == ir.VoidType():
            builder.ret_void()
        else:
            builder.ret(builder.zext(value, WORD) if value.type == ir.IntType(1) else value)

    def init_call_helper(self, builder: Any) -> None:
        builder.context = self._context


class Target(base.BaseContext):  # type: ignore[misc]
    def refresh(self) -> None:
        """None of Numba's own operations is loaded."""

    def subtarget(self, **_: Any) -> "Target":
        return self

    @property
    def call_conv(self) -> Convention:
        return Convention(self)

    def declare_function(self, module: Any, described: Any) -> Any:
        kind = self.call_conv.function_type(described.restype, described.argtypes)
        return cgutils.get_or_insert_function(module, kind, described.mangled_name)

    def get_return_value(self, _builder: Any, _kind: Any, value: Any) -> Any:
        return value

    def get_abi_sizeof(self, _machine: Any) -> int:
        return 0  # only debugging information asks

    def get_function(self, callee: Any, signature: Any) -> Any:
        function = getattr(callee, "about", callee)
        if isinstance(function, kernel.Kernel):
            return lambda builder, values, _=None: self.call_conv.call(builder, function, values)
        if function == "static_getitem":
            return lambda builder, values: builder.extract_value(*values)
        emit = _find(function, tuple(signature.args))[1]
        return lambda builder, values, _=None: emit(builder, *values)

    def get_getattr(self, kind: Any, name: str) -> Any:
        def emit(_context: Any, builder: Any, _kind: Any, record: Any, _name: str) -> Any:
            address = _field_address(builder, kind, record, name)
            return memory.read(builder, address, _field(kind, name))

        return emit

    def get_setattr(self, name: str, signature: Any) -> Any:
        def emit(builder: Any, values: Any) -> None:
            address = _field_address(builder, signature.args[0], values[0], name)
            memory.write(builder, address, _field(signature.args[0], name), values[1])

        return emit

    def get_constant_generic(self, builder: Any, wanted: Any, value: Any) -> Any:
        kind = self.typing_context.resolve_value_type(value)
        if isinstance(value, tuple):
            made = map(self.get_constant_generic, [builder] * len(value), wanted, value)
            return self.make_tuple(builder, wanted, list(made))
        if isinstance(kind, SpanType):
            data = value.encode("utf-32-le") if isinstance(value, str) else bytes(value)
            return memory.make_span(builder, constant_bytes(builder, data), WORD(len(value)))
        if wanted not in (BOOL, INT, WIDE, FLOAT):
            return POINTER(None)
        return self.get_value_type(wanted)(float(value) if wanted == FLOAT else int(value))

    def cast(self, builder: Any, value: Any, kind: Any, wanted: Any) -> Any:
        if not fits(kind, wanted):
            raise errors.TypingError(f"{kind} is given where {wanted} is wanted")
        if kind == wanted or not isinstance(kind, types.BaseTuple):
            return convert(builder, value, kind, wanted)
        values = cgutils.unpack_tuple(builder, value, len(kind))
        made = map(self.cast, [builder] * len(kind), values, kind, wanted)
        return self.make_tuple(builder, wanted, list(made))

    def pair_first(self, builder: Any, pair: Any, _kind: Any) -> Any:
        return builder.extract_value(pair, 0)

    def pair_second(self, builder: Any, pair: Any, _kind: Any) -> Any:
        return builder.extract_value(pair, 1)
