"""SIMD vectors for kernels: eight floats, or eight saturating 16-bit integers.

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
    """A vector of LANES numbers, whose arithmetic works lane by lane."""

    def __add__(self, other: Self) -> Self:
        raise NotImplementedError

    __sub__ = __mul__ = __add__


class Floats(_Lanes):
    """A vector of eight 32-bit floats."""


class Shorts(_Lanes):
    """A vector of eight 16-bit integers. Sums saturate, and products are Q15, rounded."""

    def __and__(self, other: Self) -> Self:
        raise NotImplementedError


if TYPE_CHECKING:

    @overload
    def load(values: Span[int], at: int) -> Shorts: ...
    @overload
    def load(values: Span[float], at: int) -> Floats: ...


def load(values: Span[int] | Span[float], at: int) -> Shorts | Floats:
    """Returns the eight floats or 16-bit integers that start at index `at`."""
    raise NotImplementedError


def store(values: Span[int] | Span[float], at: int, lanes: Shorts | Floats) -> None:
    """Writes a vector to the eight items that start at index `at`."""
    raise NotImplementedError


def floats(value: float | Shorts) -> Floats:
    """Returns a number repeated in every lane, or a vector of shorts converted to floats."""
    raise NotImplementedError


def shorts(value: int | Floats) -> Shorts:
    """Returns a number repeated in every lane, or truncated floats, which must fit in 16 bits."""
    raise NotImplementedError


def reduce_sum(lanes: Floats) -> float:
    """Returns the sum of the lanes, added in the same order on every processor."""
    raise NotImplementedError


def reduce_min(lanes: Floats) -> float:
    """Returns the lowest value in any lane."""
    raise NotImplementedError


def absolute(lanes: Floats) -> Floats:
    """Returns the absolute value of each lane."""
    raise NotImplementedError


def minimum(left: Either, right: Either) -> Either:
    """Returns the lower of the two values in each lane."""
    raise NotImplementedError


def transpose(source: Span[int], starts: Span[int], target: Span[int], ends: Span[int]) -> None:
    """Transposes an 8 by 8 matrix of 16-bit integers from `source` to `target`.

    `starts` has the index of each row in `source`, and `ends` that of each row in `target`.
    """
    raise NotImplementedError
