"""Spans, tables and records."""

import ctypes
import operator
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types

from shengyun.native import kernel
from shengyun.native.target.numbers import compare
from shengyun.native.target.registry import constant_bytes, operation, require
from shengyun.native.target.types import (
    ADDRESS,
    BOOL,
    BYTE,
    FLOAT,
    INT,
    NONE,
    POINTER,
    WORD,
    Named,
    Plain,
    RecordType,
    SpanType,
    call,
    fits,
    type_for,
)

# A slice's start and stop.
SLICE = Plain("slice", ir.LiteralStructType([WORD, WORD]))
OPEN_SLICE = Plain("open slice", SLICE.machine)
_LENGTH_AT = 8  # in a span that is stored in a record


def make_span(builder: Any, address: Any, length: Any) -> Any:
    return cgutils.make_anonymous_struct(builder, [address, length])


def parts(builder: Any, pair: Any) -> tuple[Any, Any]:
    return builder.extract_value(pair, 0), builder.extract_value(pair, 1)


def item_address(builder: Any, address: Any, item: Any, at: Any) -> Any:
    typed = builder.bitcast(address, ir.ArrayType(BYTE, ctypes.sizeof(item)).as_pointer())
    return builder.bitcast(builder.gep(typed, [at]), POINTER)


def _stored(builder: Any, address: Any, kind: Any) -> Any:
    """`address` as a pointer to what a field or an item of this class keeps."""
    if isinstance(type_for(kind), Plain):
        return builder.bitcast(address, POINTER.as_pointer())
    machine = ir.FloatType() if type_for(kind) == FLOAT else ir.IntType(8 * ctypes.sizeof(kind))
    return builder.bitcast(address, machine.as_pointer())


def read(builder: Any, address: Any, kind: Any) -> Any:
    if issubclass(kind, kernel.Record):
        return address
    if issubclass(kind, ctypes.Array):
        return make_span(builder, address, WORD(kind._length_))
    value = builder.load(_stored(builder, address, kind))
    if isinstance(type_for(kind), SpanType):
        length = read(builder, builder.gep(address, [WORD(_LENGTH_AT)]), kernel.i32)
        return make_span(builder, value, length)
    if type_for(kind) == BOOL:
        return compare(builder, "!=", value, BYTE(0))
    if type_for(kind) == INT:
        return (builder.zext if kind in (kernel.u8, kernel.u16) else builder.sext)(value, WORD)
    return value


def write(builder: Any, address: Any, kind: Any, value: Any) -> None:
    if issubclass(kind, kernel.Record):
        # As a vector, since LLVM may turn even an inline memcpy into a call.
        step = min(ctypes.alignment(kind), 4)
        whole = ir.VectorType(ir.IntType(8 * step), ctypes.sizeof(kind) // step).as_pointer()
        items = builder.load(builder.bitcast(value, whole), align=step)
        builder.store(items, builder.bitcast(address, whole), align=step)
        return
    place = _stored(builder, address, kind)
    if isinstance(type_for(kind), SpanType):
        value, length = parts(builder, value)
        write(builder, builder.gep(address, [WORD(_LENGTH_AT)]), kernel.i32, length)
    elif type_for(kind) in (BOOL, INT):
        value = (builder.zext if type_for(kind) == BOOL else builder.trunc)(
            value, place.type.pointee
        )
    builder.store(value, place)


def _checked_item(builder: Any, kind: SpanType, span: Any, at: Any) -> Any:
    address, length = parts(builder, span)
    found = item_address(builder, address, kind.item, at)
    if kind.guarded:
        zeros = constant_bytes(builder, bytes(ctypes.sizeof(kind.item)))
        return builder.select(builder.icmp_unsigned("<", at, length), found, zeros)
    require(builder, lambda: builder.icmp_unsigned("<", at, length), "an index is out of bounds")
    return found


def require_range(builder: Any, start: Any, stop: Any, length: Any) -> None:
    def within() -> Any:
        in_order = builder.icmp_unsigned("<=", start, stop)
        return builder.and_(in_order, builder.icmp_unsigned("<=", stop, length))

    require(builder, within, "a range is out of bounds")


@operation(slice)
def _slice(start: Any, stop: Any) -> Any:
    def emit(builder: Any, *ends: Any) -> Any:
        return make_span(builder, *(end if end.type == WORD else WORD(0) for end in ends))

    kinds = [
        NONE if kind == NONE else INT for kind in (start, stop) if fits(kind, INT) or kind == NONE
    ]
    return ((OPEN_SLICE if stop == NONE else SLICE)(*kinds), emit) if len(kinds) == 2 else None


@operation(operator.getitem)
def _item(span: Any, index: Any) -> Any:
    def cut(builder: Any, value: Any, ends: Any) -> Any:
        (address, length), (start, stop) = parts(builder, value), parts(builder, ends)
        stop = length if index == OPEN_SLICE else stop
        if span.guarded:
            stop = builder.select(builder.icmp_unsigned("<", stop, length), stop, length)
            start = builder.select(builder.icmp_unsigned("<", start, stop), start, stop)
        else:
            require_range(builder, start, stop, length)
        first = item_address(builder, address, span.item, start)
        return make_span(builder, first, builder.sub(stop, start))

    def take(builder: Any, value: Any, at: Any) -> Any:
        return read(builder, _checked_item(builder, span, value, at), span.item)

    if isinstance(span, SpanType) and index in (SLICE, OPEN_SLICE):
        return span(span, index), cut
    is_item = isinstance(span, SpanType) and fits(index, INT)
    return (type_for(span.item)(span, INT), take) if is_item else None


def _takes(span: Any, value: Any) -> bool:
    return isinstance(span, SpanType) and not span.guarded and fits(value, type_for(span.item))


@operation(operator.setitem)
def _set_item(span: Any, index: Any, value: Any) -> Any:
    def emit(builder: Any, target: Any, at: Any, new: Any) -> None:
        write(builder, _checked_item(builder, span, target, at), span.item, new)

    suits = _takes(span, value) and fits(index, INT)
    return (NONE(span, INT, type_for(span.item)), emit) if suits else None


@operation(len)
def _length(span: Any) -> Any:
    return (INT(span), lambda b, x: b.extract_value(x, 1)) if isinstance(span, SpanType) else None


@operation(ord)
def _code(text: Any) -> Any:
    is_text = text == SpanType(kernel.i32)
    return (INT(text), lambda b, x: read(b, b.extract_value(x, 0), kernel.i32)) if is_text else None


@operation(operator.contains)
def _contains(items: Any, value: Any) -> Any:
    def in_tuple(builder: Any, choices: Any, wanted: Any) -> Any:
        found = cgutils.false_bit
        for choice in cgutils.unpack_tuple(builder, choices):
            found = builder.or_(found, compare(builder, "==", choice, wanted))
        return found

    def in_span(builder: Any, span: Any, wanted: Any) -> Any:
        found, (address, length) = cgutils.alloca_once(builder, ir.IntType(1)), parts(builder, span)
        builder.store(cgutils.false_bit, found)
        with cgutils.for_range(builder, length, intp=WORD) as loop:
            item = read(builder, item_address(builder, address, items.item, loop.index), items.item)
            is_same = compare(builder, "==", item, wanted)
            builder.store(builder.or_(builder.load(found), is_same), found)
        return builder.load(found)

    if isinstance(items, types.UniTuple) and items.dtype == value == INT:
        return BOOL(items, INT), in_tuple
    suits = isinstance(items, SpanType) and type_for(items.item) == value == INT
    return (BOOL(items, INT), in_span) if suits else None


@operation(kernel.among)
def _among(code: Any, characters: Any) -> Any:
    found: Any = _contains(characters, code)
    signature, emit = found
    return BOOL(*signature.args[::-1]), lambda builder, wanted, span: emit(builder, span, wanted)


@operation(kernel.view)
def _view(span: Any, kind: Any) -> Any:
    def emit(builder: Any, value: Any, _: Any) -> Any:
        address, length = parts(builder, value)
        size = builder.mul(length, WORD(ctypes.sizeof(span.item)))
        spare = builder.and_(
            builder.ptrtoint(address, WORD), WORD(ctypes.alignment(kind.about) - 1)
        )
        require(builder, lambda: compare(builder, "==", spare, WORD(0)), "a view is misaligned")
        return make_span(builder, address, builder.udiv(size, WORD(ctypes.sizeof(kind.about))))

    suits = isinstance(span, SpanType) and isinstance(kind, Named)
    return (SpanType(kind.about, span.guarded)(span, kind), emit) if suits else None


@operation(kernel.trusted)
def _trusted(table: Any) -> Any:
    return (SpanType(table.item)(table), lambda _, x: x) if isinstance(table, SpanType) else None


@operation(kernel.address_of)
def _address(memory: Any) -> Any:
    if isinstance(memory, SpanType):
        return ADDRESS(memory), lambda b, x: b.extract_value(x, 0)
    return (ADDRESS(memory), lambda _, x: x) if isinstance(memory, RecordType) else None


@operation(kernel.size_of)
def _size(kind: Any) -> Any:
    return INT(kind), lambda *_: WORD(ctypes.sizeof(kind.about))


@operation(kernel.local)
def _local(kind: Any) -> Any:
    def emit(builder: Any, _: Any) -> Any:
        words = ir.ArrayType(ir.IntType(64), -(-ctypes.sizeof(kind.about) // 8))
        with builder.goto_entry_block():
            return builder.bitcast(builder.alloca(words), POINTER)

    return RecordType(kind.about)(kind), emit


def _fill(builder: Any, item: Any, span: Any, value_at: Any) -> None:
    """A plain loop, which LLVM vectorises. A call of memset would need a C library."""
    address, length = parts(builder, span)
    with cgutils.for_range(builder, length, intp=WORD) as loop:
        write(builder, item_address(builder, address, item, loop.index), item, value_at(loop.index))


@operation(kernel.fill)
def _fill_span(span: Any, value: Any) -> Any:
    def emit(builder: Any, target: Any, new: Any) -> None:
        _fill(builder, span.item, target, lambda _: new)

    return (NONE(span, type_for(span.item)), emit) if _takes(span, value) else None


@operation(kernel.clear)
def _clear(memory: Any) -> Any:
    def emit(builder: Any, value: Any) -> None:
        address, count = parts(builder, value) if isinstance(memory, SpanType) else (value, WORD(1))
        step = {1: kernel.u8, 2: kernel.u16}.get(ctypes.alignment(memory.about), kernel.i32)
        count = builder.mul(count, WORD(ctypes.sizeof(memory.about) // kernel.size_of(step)))
        _fill(builder, step, make_span(builder, address, count), lambda _: WORD(0))

    suits = isinstance(memory, RecordType) or (isinstance(memory, SpanType) and not memory.guarded)
    return (NONE(memory), emit) if suits else None


@operation(kernel.copy)
def _copy(source: Any, target: Any) -> Any:
    def emit(builder: Any, old: Any, new: Any) -> None:
        (origin, count), (address, length) = parts(builder, old), parts(builder, new)
        require_range(builder, WORD(0), count, length)

        def item_at(at: Any) -> Any:
            return read(builder, item_address(builder, origin, source.item, at), source.item)

        _fill(builder, target.item, make_span(builder, address, count), item_at)

    if isinstance(source, RecordType) and source == target:
        return NONE(source, target), lambda b, old, new: write(b, new, target.about, old)
    suits = isinstance(source, SpanType) and _takes(target, type_for(source.item))
    return (NONE(source, target), emit) if suits else None


@operation(kernel.prefetch)
def _prefetch(span: Any, _index: Any) -> Any:
    def emit(builder: Any, value: Any, at: Any) -> None:
        address = item_address(builder, builder.extract_value(value, 0), span.item, at)
        for_reading_data_soon = map(WORD, (0, 3, 1))
        call(builder, "llvm.prefetch.p0", ir.VoidType(), address, *for_reading_data_soon)

    return NONE(span, INT), emit
