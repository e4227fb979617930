"""The operations of `native/lanes.py`."""

import operator
from typing import Any

from llvmlite import ir

from shengyun.native import kernel, lanes
from shengyun.native.lanes import LANES
from shengyun.native.shortcuts import MULTIPLY_FRACTIONS
from shengyun.native.target.memory import item_address, parts, read, require_range
from shengyun.native.target.registry import operation
from shengyun.native.target.types import (
    FLOAT,
    FLOATS,
    INT,
    NONE,
    SHORTS,
    WORD,
    SpanType,
    call,
    fits,
)

_INTS = ir.VectorType(WORD, LANES)
_LANES_OF = {SpanType(kernel.f32): FLOATS, SpanType(kernel.i16): SHORTS}


def _shuffle(builder: Any, left: Any, right: Any, order: Any) -> Any:
    return builder.shuffle_vector(left, right, _INTS(list(order)))


def _spread(builder: Any, kind: Any, value: Any) -> Any:
    first = builder.insert_element(kind.machine(ir.Undefined), value, WORD(0))
    return _shuffle(builder, first, first, [0] * LANES)


def _place(builder: Any, kind: Any, span: Any, at: Any) -> Any:
    address, length = parts(builder, span)
    require_range(builder, at, builder.add(at, WORD(LANES)), length)
    first = item_address(builder, address, kind.item, at)
    return builder.bitcast(first, _LANES_OF[kind].machine.as_pointer())


@operation(lanes.load)
def _load(span: Any, _at: Any) -> Any:
    def emit(builder: Any, values: Any, at: Any) -> Any:
        return builder.load(_place(builder, span, values, at), align=kernel.size_of(span.item))

    return (_LANES_OF[span](span, INT), emit) if span in _LANES_OF else None


@operation(lanes.store)
def _store(span: Any, _at: Any, kind: Any) -> Any:
    def emit(builder: Any, values: Any, at: Any, vector: Any) -> None:
        builder.store(vector, _place(builder, span, values, at), align=kernel.size_of(span.item))

    return (NONE(span, INT, kind), emit) if _LANES_OF.get(span) == kind else None


@operation(lanes.floats)
def _floats(value: Any) -> Any:
    if value == SHORTS:
        return FLOATS(SHORTS), lambda b, x: b.sitofp(x, FLOATS.machine)
    return (FLOATS(FLOAT), lambda b, x: _spread(b, FLOATS, x)) if fits(value, FLOAT) else None


@operation(lanes.shorts)
def _shorts(value: Any) -> Any:
    if value == FLOATS:
        return SHORTS(FLOATS), lambda b, x: b.trunc(b.fptosi(x, _INTS), SHORTS.machine)
    short = SHORTS.machine.element
    suits = fits(value, INT)
    return (SHORTS(INT), lambda b, x: _spread(b, SHORTS, b.trunc(x, short))) if suits else None


def _lesser(builder: Any, left: Any, right: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", left, right), left, right)


def _reduction(function: Any, combine: Any) -> None:
    def emit(builder: Any, vector: Any) -> Any:
        for half in (4, 2, 1):
            moved = _shuffle(builder, vector, vector, (half + n % half for n in range(LANES)))
            vector = combine(builder, vector, moved)
        return builder.extract_element(vector, WORD(0))

    operation(function)(lambda value: (FLOAT(FLOATS), emit) if value == FLOATS else None)


_reduction(lanes.reduce_sum, ir.IRBuilder.fadd)
_reduction(lanes.reduce_min, _lesser)


@operation(lanes.absolute)
def _magnitude(value: Any) -> Any:
    suits = value == FLOATS
    return (FLOATS(FLOATS), lambda b, x: call(b, "llvm.fabs.v8f32", x.type, x)) if suits else None


@operation(lanes.transpose)
def _transpose(*kinds: Any) -> Any:
    shorts, offsets = SpanType(kernel.i16), SpanType(kernel.i32)

    def emit(builder: Any, source: Any, starts: Any, target: Any, ends: Any) -> None:
        def place(span: Any, places: Any, row: int) -> Any:
            address = item_address(builder, parts(builder, places)[0], kernel.i32, WORD(row))
            return _place(builder, shorts, span, read(builder, address, kernel.i32))

        rows = [builder.load(place(source, starts, row), align=2) for row in range(LANES)]
        for _ in range(3):  # three perfect shuffles
            orders = [[k // 2 + k % 2 * 8 + half * 4 for k in range(LANES)] for half in (0, 1)]
            pairs = zip(rows[:4], rows[4:], strict=True)
            rows = [_shuffle(builder, *pair, order) for pair in pairs for order in orders]
        for row, vector in enumerate(rows):
            builder.store(vector, place(target, ends, row), align=2)

    return (NONE(*kinds), emit) if kinds == (shorts, offsets) * 2 else None


def _saturating(name: str) -> Any:
    return lambda b, x, y: call(b, f"llvm.{name}.sat.v8i16", x.type, x, y)


def _multiply_fractions(builder: Any, left: Any, right: Any) -> Any:
    return call(builder, MULTIPLY_FRACTIONS, left.type, left, right)


def _binary(functions: tuple[Any, ...], of_floats: Any, of_shorts: Any) -> None:
    @operation(*functions)
    def _(left: Any, right: Any) -> Any:
        emit = {FLOATS: of_floats, SHORTS: of_shorts}.get(left)
        return (left(left, left), emit) if emit and left == right else None


_binary((operator.add, operator.iadd), ir.IRBuilder.fadd, _saturating("sadd"))
_binary((operator.sub, operator.isub), ir.IRBuilder.fsub, _saturating("ssub"))
_binary((operator.mul, operator.imul), ir.IRBuilder.fmul, _multiply_fractions)
_binary((operator.and_, operator.iand), None, ir.IRBuilder.and_)
_binary(
    (lanes.minimum,),
    _lesser,
    lambda b, x, y: b.select(b.icmp_signed("<", x, y), x, y),
)
