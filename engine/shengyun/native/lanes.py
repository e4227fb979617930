"""Eight numbers that kernels work on at once: floats, or saturating 16-bit integers.

LLVM maps them to SSE, to NEON or to plain loops, and all of those give the same results.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Self, TypeVar, overload

    from shengyun.native.kernel import Span

    Either = TypeVar("Either", bound="_Lanes")

LANES = 8


class _Lanes:
    def __add__(self, other: Self) -> Self:
        raise NotImplementedError

    __sub__ = __mul__ = __add__


class Floats(_Lanes):
    pass


class Shorts(_Lanes):
    """They multiply as fractions of 32768, rounded."""

    def __and__(self, other: Self) -> Self:
        raise NotImplementedError


if TYPE_CHECKING:

    @overload
    def load(values: Span[int], at: int) -> Shorts: ...
    @overload
    def load(values: Span[float], at: int) -> Floats: ...


def load(values: Span[int] | Span[float], at: int) -> Shorts | Floats:
    raise NotImplementedError


def store(values: Span[int] | Span[float], at: int, lanes: Shorts | Floats) -> None:
    raise NotImplementedError


def floats(value: float | Shorts) -> Floats:
    """Repeats a number, or converts the other kind."""
    raise NotImplementedError


def shorts(value: int | Floats) -> Shorts:
    """Repeats a number, or converts floats, which must fit and lose their fractions."""
    raise NotImplementedError


def total(lanes: Floats) -> float:
    raise NotImplementedError


def smallest(lanes: Floats) -> float:
    raise NotImplementedError


def magnitude(lanes: Floats) -> Floats:
    raise NotImplementedError


def least(left: Either, right: Either) -> Either:
    raise NotImplementedError


def transpose(source: Span[int], starts: Span[int], target: Span[int], ends: Span[int]) -> None:
    """From eight rows of shorts, each at its offset in `source`, to eight columns in `target`."""
    raise NotImplementedError
