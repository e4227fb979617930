"""What `for` can run over: ranges, spans, tuples, and `enumerate` of a span."""

from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import register_model

from shengyun.native.target.memory import item_address, parts, read
from shengyun.native.target.numbers import compare
from shengyun.native.target.registry import operation
from shengyun.native.target.types import (
    BOOL,
    INT,
    POINTER,
    WORD,
    Model,
    Plain,
    SpanType,
    fits,
    type_for,
)

# Where the items are, if there are any; the first index; the one to stop at; and the step.
_COURSE = ir.LiteralStructType([POINTER, WORD, WORD, WORD])


class Course(Plain):
    """`about` is the type of the items, or of what holds them, and whether they are numbered."""

    def __init__(self, source: Any, numbered: bool = False, begun: bool = False) -> None:
        machine = _COURSE.as_pointer() if begun else _COURSE
        name = f"{'iterator' if begun else 'loop'} over {source}"
        super().__init__(name, machine, (source, numbered))


register_model(Course)(Model)


@operation(range)
def _range(*kinds: Any) -> Any:
    def emit(builder: Any, *values: Any) -> Any:
        start, stop, step = (WORD(0), *values, WORD(1))[len(values) > 1 :][:3]
        return cgutils.make_anonymous_struct(builder, [POINTER(None), start, stop, step])

    suits = 1 <= len(kinds) <= 3 and all(fits(kind, INT) for kind in kinds)
    return (Course(INT)(*[INT] * len(kinds)), emit) if suits else None


def _course(builder: Any, kind: Any, value: Any) -> Any:
    if isinstance(kind, SpanType):
        address, count = parts(builder, value)
    else:
        address = builder.bitcast(cgutils.alloca_once_value(builder, value), POINTER)
        count = WORD(len(kind))
    return cgutils.make_anonymous_struct(builder, [address, WORD(0), count, WORD(1)])


@operation(enumerate)
def _enumerate(items: Any) -> Any:
    suits = isinstance(items, SpanType | types.UniTuple)
    return (Course(items, True)(items), lambda b, x: _course(b, items, x)) if suits else None


@operation("getiter")
def _begin(items: Any) -> Any:
    if isinstance(items, Course):
        source, numbered = items.about
        return Course(source, numbered, begun=True)(items), cgutils.alloca_once_value
    if isinstance(items, SpanType | types.UniTuple):
        kind = Course(items, begun=True)
        return kind(items), lambda b, x: cgutils.alloca_once_value(b, _course(b, items, x))
    return None


@operation("iternext")
def _advance(course: Any) -> Any:
    source, numbered = course.about
    item = type_for(source.item) if isinstance(source, SpanType) else getattr(source, "dtype", INT)
    given = types.BaseTuple.from_types([INT, item]) if numbered else item

    def emit(builder: Any, state: Any) -> Any:
        address, at, stop, step = cgutils.unpack_tuple(builder, builder.load(state), 4)
        rising = compare(builder, ">", step, WORD(0))
        more = builder.select(rising, *(compare(builder, sign, at, stop) for sign in "<>"))
        found = cgutils.alloca_once(builder, builder.context.get_value_type(item))
        with builder.if_then(more):
            value = at
            if isinstance(source, SpanType):
                value = read(builder, item_address(builder, address, source.item, at), source.item)
            elif source != INT:
                value = builder.load(builder.gep(builder.bitcast(address, found.type), [at]))
            builder.store(value, found)
            following = builder.add(at, step, flags=["nsw"])
            builder.store(following, cgutils.gep_inbounds(builder, state, 0, 1))
        value = builder.load(found)
        value = builder.context.make_tuple(builder, given, [at, value]) if numbered else value
        return cgutils.make_anonymous_struct(builder, [value, more])

    return types.Pair(given, BOOL)(course), emit
