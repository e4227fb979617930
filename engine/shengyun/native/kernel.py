"""What kernels are written with: the decorator, records, spans, and a few operations on them.

In a kernel an `int` has 32 bits and wraps, and a `float` has 32 bits, on every processor. Kernels
never allocate or raise. Importing this does not import Numba.
"""

from __future__ import annotations

import ctypes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import Any, ClassVar, NewType, Protocol, TypeAlias, TypeVar, overload

    T = TypeVar("T")
    Item = TypeVar("Item", covariant=True)
    Function = TypeVar("Function", bound=Callable[..., Any])

    u8: TypeAlias = int
    i8: TypeAlias = int
    u16: TypeAlias = int
    i16: TypeAlias = int
    i32: TypeAlias = int
    i64: TypeAlias = int
    f32: TypeAlias = float
    Address = NewType("Address", int)

    class Table(Protocol[Item]):
        """A span of a file that may be damaged: outside its ends it reads as zeros."""

        def __len__(self) -> int: ...
        @overload
        def __getitem__(self, at: int, /) -> Item: ...
        @overload
        def __getitem__(self, at: slice, /) -> Table[Item]: ...
        def __iter__(self) -> Iterator[Item]: ...

    class Span(Protocol[T]):
        """Items in a row. Nothing checks an index or a slice, and none counts from the end."""

        def __len__(self) -> int: ...
        @overload
        def __getitem__(self, at: int, /) -> T: ...
        @overload
        def __getitem__(self, at: slice, /) -> Span[T]: ...
        def __setitem__(self, at: int, value: T, /) -> None: ...
        def __iter__(self) -> Iterator[T]: ...

    class Record:
        """Named fields, laid out as in C. Kernels pass one by its address."""

        def __init__(self, *values: Any, **fields: Any) -> None: ...
        def __bytes__(self) -> bytes: ...

else:
    u8, i8, u16, i16 = ctypes.c_uint8, ctypes.c_int8, ctypes.c_uint16, ctypes.c_int16
    i32, i64, f32 = ctypes.c_int32, ctypes.c_int64, ctypes.c_float

    class Address(ctypes.c_uint64):
        """Of a function or a thing that only the caller knows."""

    class Span(ctypes.Structure):
        # An address has eight bytes on every processor, so that records have one layout.
        _fields_ = (("address", ctypes.c_uint64), ("length", i32))
        _made = {}  # noqa: RUF012

        def __class_getitem__(cls, item):
            if (cls, item) not in cls._made:
                name = f"{cls.__name__}[{item.__name__}]"
                cls._made[cls, item] = type(name, (cls,), {"item": item})
            return cls._made[cls, item]

    class Table(Span):
        pass

    class _Layout(type(ctypes.Structure)):
        def __init__(cls, name, bases, namespace):
            super().__init__(name, bases, namespace)
            fields = []
            for field, kind in cls.__annotations__.items():
                if field in namespace:
                    kind = namespace[field](kind)
                fields.append((field, {int: i32, float: f32, bool: ctypes.c_bool}.get(kind, kind)))
            if fields:
                cls._fields_ = fields

    class Record(ctypes.Structure, metaclass=_Layout):
        pass


class Reference(ctypes.c_uint64):
    """A field that points at a record."""

    record: type


def room(count: int) -> Any:
    """`field: Span[u8] = room(8)` holds its items. Without this, a span points at others'."""
    return lambda span: span.item * count


def borrowed() -> Any:
    """`field: Voice = borrowed()` points at a record. Without this, a field holds its own."""
    return lambda record: type(f"&{record.__name__}", (Reference,), {"record": record})


def array_of(kind: type[T], values: int | Iterable[T]) -> Span[T]:
    """So many zeros, or these values: a constant for kernels, or memory for Python to lend."""
    items: Any = kind
    listed = () if isinstance(values, int) else tuple(values)
    made: Span[T] = (items * (values if isinstance(values, int) else len(listed)))(*listed)
    return made


class Kernel:
    compile: ClassVar[Callable[[Kernel], Callable[..., Any]] | None] = None

    def __init__(self, function: Callable[..., Any], inline: bool = False) -> None:
        self.function, self.inline = function, inline
        self.name = f"{function.__module__}.{function.__qualname__}"
        self.__doc__ = function.__doc__

    def __call__(self, *arguments: Any) -> Any:
        """For tests and tools, once they import `jit`. The engine uses `library`."""
        if Kernel.compile is None:
            raise TypeError(f"{self.name} is a kernel; import shengyun.native.jit to call it")
        defaults = self.function.__defaults__ or ()
        missing = self.function.__code__.co_argcount - len(arguments)
        return Kernel.compile(self)(*arguments, *defaults[max(len(defaults) - missing, 0) :])


class Foreign(Kernel):
    pass


def kernel(function: Function) -> Function:
    """Compiled for exactly the types of its annotations, so a wrong call does not compile."""
    return Kernel(function)  # type: ignore[return-value]


def inlined(function: Function) -> Function:
    """A kernel that is copied into each caller, for the innermost loops."""
    return Kernel(function, inline=True)  # type: ignore[return-value]


def foreign(function: Function) -> Function:
    """Declares a C function, whose `Address` is the first argument. A span is two arguments."""
    return Foreign(function)  # type: ignore[return-value]


def size_of(kind: Any) -> int:
    """In bytes, of a class of record or number."""
    return ctypes.sizeof(kind)


# The rest exist only in kernels. `target/` has their machine code.


def view(memory: Table[Any], kind: type[T]) -> Span[T]:
    """The same bytes as other items, for which they must be aligned."""
    raise NotImplementedError


def trusted(table: Table[T]) -> Span[T]:
    """For a loop that has checked the length itself."""
    raise NotImplementedError


def address_of(memory: Span[Any] | Table[Any] | Record) -> Address:
    """`int()` of it gives its low bits, which tell its alignment."""
    raise NotImplementedError


def local(kind: type[T]) -> T:
    """A small record on the stack, holding anything, until the kernel returns."""
    raise NotImplementedError


def clear(memory: Span[Any] | Record) -> None:
    """Sets every byte to zero."""
    raise NotImplementedError


def fill(target: Span[T], value: T) -> None:
    raise NotImplementedError


def copy(source: Table[Any] | Record, target: Span[Any] | Record) -> None:
    """A record; or all of a span, first item first, into one that is at least as long."""
    raise NotImplementedError


def among(code: int, characters: str) -> bool:
    raise NotImplementedError


def wide(value: int) -> int:
    """With 64 bits, as is any sum or product of it. `int()` takes the low 32 again."""
    raise NotImplementedError


def bits_of(value: float) -> int:
    raise NotImplementedError


def from_bits(bits: int) -> float:
    raise NotImplementedError


def prefetch(memory: Span[Any], at: int) -> None:
    """Hints that an item will be read soon. It need not exist."""
    raise NotImplementedError
