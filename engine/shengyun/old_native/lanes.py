"""Eight numbers that kernels work on at once: 32-bit floats, or saturating 16-bit integers.

LLVM maps them to SSE2, to NEON or to plain loops, and all of those give the same results.
Like any kernel, these check no bounds.
"""

import operator
from collections.abc import Callable
from typing import Any, Protocol, Self, cast

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.imputils import impl_ret_borrowed
from numba.extending import intrinsic, models, overload, register_model

from shengyun.old_native.kernel import U8

LANES = 8


class Lanes(Protocol):
    def __add__(self, other: Self) -> Self: ...
    def __sub__(self, other: Self) -> Self: ...
    def __mul__(self, other: Self) -> Self:
        """Of integers, as fractions of 32768, rounded."""


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self, name: str, element: Any) -> None:
        super().__init__(name)
        self.vector = ir.VectorType(element, LANES)


_FLOATS, _SHORTS = _LanesType("floats", ir.FloatType()), _LanesType("shorts", ir.IntType(16))
_INTS = ir.VectorType(ir.IntType(32), LANES)


@register_model(_LanesType)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _LanesType) -> None:
        super().__init__(manager, kind, kind.vector)


def _operation(result: Any, emit: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """`emit` takes an IR builder and the arguments' values; an array's is its data pointer."""

    def lower(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        plain = [
            context.make_array(kind)(context, builder, value).data
            if isinstance(kind, types.Array)
            else value
            for kind, value in zip(arguments, values, strict=True)
        ]
        made = emit(builder, *plain)
        return context.get_dummy_value() if result is types.void else made

    return result(*arguments), lower


def _call(builder: Any, name: str, *values: Any) -> Any:
    kind = ir.FunctionType(values[0].type, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)


def _shuffle(builder: Any, left: Any, right: Any, order: Any) -> Any:
    return builder.shuffle_vector(left, right, _INTS(list(order)))


def _spread(builder: Any, vector: Any, value: Any) -> Any:
    first = builder.insert_element(vector(ir.Undefined), value, _INTS.element(0))
    return _shuffle(builder, first, first, [0] * LANES)


def _place(builder: Any, data: Any, at: Any) -> Any:
    vector = ir.VectorType(data.type.pointee, LANES)
    return builder.bitcast(builder.gep(data, [at]), vector.as_pointer())


def _load(_typing: Any, values: Any, _at: Any) -> Any:
    kind = {types.float32: _FLOATS, types.int16: _SHORTS}[values.dtype]
    return _operation(
        kind, lambda b, data, at: b.load(_place(b, data, at), align=2), (values, types.intp)
    )


def _store(_typing: Any, values: Any, _at: Any, lanes: Any) -> Any:
    def emit(builder: Any, data: Any, at: Any, vector: Any) -> None:
        builder.store(vector, _place(builder, data, at), align=2)

    return _operation(types.void, emit, (values, types.intp, lanes))


def _prefetch(_typing: Any, values: Any, _at: Any) -> Any:
    def emit(builder: Any, data: Any, at: Any) -> None:
        for_reading_data_soon = [_INTS.element(flag) for flag in (0, 3, 1)]
        arguments = [
            builder.bitcast(builder.gep(data, [at]), cgutils.voidptr_t),
            *for_reading_data_soon,
        ]
        kind = ir.FunctionType(ir.VoidType(), [value.type for value in arguments])
        builder.call(
            cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0"), arguments
        )

    return _operation(types.void, emit, (values, types.intp))


def _rest(_typing: Any, values: Any, _at: Any) -> Any:
    def lower(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        array = context.make_array(values)(context, builder, arguments[0])
        array.data, array.nitems = (
            builder.gep(array.data, [arguments[1]]),
            builder.sub(array.nitems, arguments[1]),
        )
        array.shape = cgutils.pack_array(builder, [array.nitems])
        return impl_ret_borrowed(context, builder, values, array._getvalue())

    return values(values, types.intp), lower


def _floats(_typing: Any, value: Any) -> Any:
    if value == _SHORTS:
        return _operation(_FLOATS, lambda b, shorts: b.sitofp(shorts, _FLOATS.vector), (value,))
    return _operation(_FLOATS, lambda b, one: _spread(b, _FLOATS.vector, one), (types.float32,))


def _shorts(_typing: Any, value: Any) -> Any:
    if value == _FLOATS:
        return _operation(
            _SHORTS, lambda b, floats: b.trunc(b.fptosi(floats, _INTS), _SHORTS.vector), (value,)
        )
    return _operation(_SHORTS, lambda b, one: _spread(b, _SHORTS.vector, one), (types.int16,))


def _total(_typing: Any, lanes: Any) -> Any:
    def emit(builder: Any, vector: Any) -> Any:
        for half in (4, 2, 1):
            moved = _shuffle(builder, vector, vector, (half + n % half for n in range(LANES)))
            vector = builder.fadd(vector, moved)
        return builder.extract_element(vector, _INTS.element(0))

    return _operation(types.float32, emit, (lanes,))


def _magnitude(_typing: Any, lanes: Any) -> Any:
    return _operation(lanes, lambda b, vector: _call(b, "llvm.fabs.v8f32", vector), (lanes,))


def _least(_typing: Any, left: Any, right: Any) -> Any:
    return _operation(
        left, lambda b, x, y: b.select(b.fcmp_ordered("<", x, y), x, y), (left, right)
    )


def _transpose(_typing: Any, source: Any, _starts: Any, target: Any, _ends: Any) -> Any:
    def emit(builder: Any, data: Any, starts: Any, output: Any, ends: Any) -> None:
        def place(array: Any, offsets: Any, row: int) -> Any:
            return _place(builder, array, builder.load(builder.gep(offsets, [_INTS.element(row)])))

        rows = [builder.load(place(data, starts, row), align=2) for row in range(LANES)]
        for _ in range(3):  # three perfect shuffles
            rows = [
                _shuffle(
                    builder,
                    rows[n // 2],
                    rows[n // 2 + 4],
                    (k // 2 + k % 2 * 8 + n % 2 * 4 for k in range(8)),
                )
                for n in range(LANES)
            ]
        for row, vector in enumerate(rows):
            builder.store(vector, place(output, ends, row), align=2)

    return _operation(types.void, emit, (source, _starts, target, _ends))


def _multiply_fractions(builder: Any, left: Any, right: Any) -> Any:
    """(left * right + 16384) >> 15, in the halves of a product that SSE2 has."""
    shorts, wide = (
        _SHORTS.vector,
        builder.mul(builder.sext(left, _INTS), builder.sext(right, _INTS)),
    )
    high = builder.trunc(builder.lshr(wide, _INTS([16] * LANES)), shorts)
    low = builder.add(
        builder.lshr(builder.mul(left, right), shorts([1] * LANES)), shorts([8192] * LANES)
    )
    # This never saturates, but LLVM would widen a plain addition.
    doubled = _call(builder, "llvm.sadd.sat.v8i16", high, high)
    return builder.add(doubled, builder.lshr(low, shorts([14] * LANES)))


def _define(symbol: Any, of_floats: str, of_shorts: Callable[..., Any]) -> None:
    @intrinsic  # type: ignore[untyped-decorator]
    def apply(_typing: Any, left: Any, right: Any) -> Any:
        emit = of_shorts if left == _SHORTS else lambda b, x, y: getattr(b, of_floats)(x, y)
        return _operation(left, emit, (left, right))

    @overload(symbol, inline="always")
    def choose(left, right):  # type: ignore[no-untyped-def]
        if isinstance(left, _LanesType) and left == right:
            return lambda left, right: apply(left, right)


_define(operator.add, "fadd", lambda b, x, y: _call(b, "llvm.sadd.sat.v8i16", x, y))
_define(operator.sub, "fsub", lambda b, x, y: _call(b, "llvm.ssub.sat.v8i16", x, y))
_define(operator.mul, "fmul", _multiply_fractions)

load = cast(Callable[[Any, int], Lanes], intrinsic(_load))
store = cast(Callable[[Any, int, Lanes], None], intrinsic(_store))
# `values[at:]`, without the clamping.
rest = cast(Callable[[U8, int], U8], intrinsic(_rest))
prefetch = cast(Callable[[Any, int], None], intrinsic(_prefetch))
# These two repeat a number, or convert the other kind; a float loses its fraction.
floats = cast(Callable[[Any], Lanes], intrinsic(_floats))
shorts = cast(Callable[[Any], Lanes], intrinsic(_shorts))
# These three are for floats.
total = cast(Callable[[Lanes], float], intrinsic(_total))
magnitude = cast(Callable[[Lanes], Lanes], intrinsic(_magnitude))
least = cast(Callable[[Lanes, Lanes], Lanes], intrinsic(_least))
# From eight rows, each at its offset in one array, to eight columns at offsets in another.
transpose = cast(Callable[[Any, Any, Any, Any], None], intrinsic(_transpose))
