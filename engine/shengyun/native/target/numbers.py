"""Arithmetic as Python has it, in 32 bits."""

import math
import operator
from functools import reduce
from typing import Any

from llvmlite import ir

from shengyun.native import kernel
from shengyun.native.target.registry import operation, require
from shengyun.native.target.types import (
    ADDRESS,
    BOOL,
    FLOAT,
    INT,
    NUMBERS,
    WIDE,
    WORD,
    call,
    common,
    convert,
)


def _number(*kinds: Any, least: Any = INT) -> Any:
    return reduce(common, kinds, least) if all(kind in NUMBERS for kind in kinds) else None


def _floor_division(builder: Any, left: Any, right: Any) -> tuple[Any, Any]:
    zero, one = right.type(0), right.type(1)
    require(builder, lambda: builder.icmp_signed("!=", right, zero), "a divisor is zero")
    known = right.constant if isinstance(right, ir.Constant) else 0
    if known > 0 and not known & known - 1:
        shift = right.type(known.bit_length() - 1)
        return builder.ashr(left, shift), builder.and_(left, right.type(known - 1))
    quotient, rest = builder.sdiv(left, right), builder.srem(left, right)
    # The machine rounds towards zero, which is too high if the rest's sign is not the divisor's.
    over = builder.icmp_signed("<", rest if known > 0 else builder.xor(rest, right), zero)
    over = builder.and_(over, builder.icmp_signed("!=", rest, zero))
    return (
        builder.select(over, builder.sub(quotient, one), quotient),
        builder.select(over, builder.add(rest, right), rest),
    )


def _shift(name: str) -> Any:
    """Processors differ on longer shifts, so only the count's low bits are used."""
    return lambda b, x, y: getattr(b, name)(x, b.and_(y, y.type(y.type.width - 1)))


def _binary(name: str, of_integers: Any, of_floats: Any = None, least: Any = INT) -> None:
    @operation(getattr(operator, name), getattr(operator, f"i{name.rstrip('_')}"))
    def _(left: Any, right: Any) -> Any:
        kind = _number(left, right, least=least)
        emit = of_floats if kind == FLOAT else of_integers
        return (kind(kind, kind), emit) if kind and emit else None


_binary("add", ir.IRBuilder.add, ir.IRBuilder.fadd)
_binary("sub", ir.IRBuilder.sub, ir.IRBuilder.fsub)
_binary("mul", ir.IRBuilder.mul, ir.IRBuilder.fmul)
_binary("truediv", None, ir.IRBuilder.fdiv, least=FLOAT)
_binary("floordiv", lambda b, x, y: _floor_division(b, x, y)[0])
_binary("mod", lambda b, x, y: _floor_division(b, x, y)[1])
_binary("lshift", _shift("shl"))
_binary("rshift", _shift("ashr"))
_binary("and_", ir.IRBuilder.and_, least=BOOL)
_binary("or_", ir.IRBuilder.or_, least=BOOL)
_binary("xor", ir.IRBuilder.xor, least=BOOL)


def compare(builder: Any, sign: str, left: Any, right: Any) -> Any:
    if isinstance(left.type, ir.IntType):
        return builder.icmp_signed(sign, left, right)
    return (builder.fcmp_unordered if sign == "!=" else builder.fcmp_ordered)(sign, left, right)


def _comparison(function: Any, sign: str) -> None:
    @operation(function)
    def _(left: Any, right: Any) -> Any:
        kind = _number(left, right)
        return kind and (BOOL(kind, kind), lambda b, x, y: compare(b, sign, x, y))


for _name, _sign in zip("eq ne lt le gt ge".split(), "== != < <= > >=".split(), strict=True):
    _comparison(getattr(operator, _name), _sign)


def _extreme(function: Any, sign: str) -> None:
    @operation(function)
    def _(*kinds: Any) -> Any:
        def emit(builder: Any, *values: Any) -> Any:
            return reduce(lambda x, y: builder.select(compare(builder, sign, y, x), y, x), values)

        kind = _number(*kinds)
        return (kind(*[kind] * len(kinds)), emit) if kind and len(kinds) > 1 else None


_extreme(min, "<")
_extreme(max, ">")


@operation(operator.neg)
def _negate(value: Any) -> Any:
    kind = _number(value)
    return kind and (kind(kind), ir.IRBuilder.fneg if kind == FLOAT else ir.IRBuilder.neg)


@operation(operator.invert)
def _invert(value: Any) -> Any:
    return (value(value), ir.IRBuilder.not_) if value in (INT, WIDE) else None


@operation(abs)
def _absolute(value: Any) -> Any:
    if value == FLOAT:
        return FLOAT(FLOAT), lambda b, x: call(b, "llvm.fabs.f32", x.type, x)
    kind = _number(value)
    return kind and (kind(kind), lambda b, x: b.select(compare(b, "<", x, x.type(0)), b.neg(x), x))


@operation(math.sqrt)
def _square_root(value: Any) -> Any:
    return _number(value) and (FLOAT(FLOAT), lambda b, x: call(b, "llvm.sqrt.f32", x.type, x))


@operation(operator.not_)
def _not(value: Any) -> Any:
    return _number(value) and (BOOL(value), lambda b, x: b.not_(convert(b, x, value, BOOL)))


def _conversion(function: Any, wanted: Any) -> None:
    @operation(function)
    def _(value: Any) -> Any:
        if value == ADDRESS and wanted == INT:
            return INT(ADDRESS), lambda b, x: b.ptrtoint(x, WORD)
        if value == ADDRESS and wanted == BOOL:
            return BOOL(ADDRESS), lambda b, x: b.icmp_unsigned("!=", x, x.type(None))
        return _number(value) and (wanted(value), lambda b, x: convert(b, x, value, wanted))


for _function, _kind in ((bool, BOOL), (int, INT), (kernel.wide, WIDE), (float, FLOAT)):
    _conversion(_function, _kind)


@operation(kernel.bits_of)
def _bits_of(value: Any) -> Any:
    return (INT(FLOAT), lambda b, x: b.bitcast(x, WORD)) if value == FLOAT else None


@operation(kernel.from_bits)
def _from_bits(value: Any) -> Any:
    return (FLOAT(INT), lambda b, x: b.bitcast(x, ir.FloatType())) if value == INT else None
