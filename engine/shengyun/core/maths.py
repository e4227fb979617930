"""The few functions of libm that the core needs, with the same results on every processor.

Each is accurate to a few parts in ten million.
"""

import math

from shengyun.native.kernel import bits_of, from_bits, kernel

LN2 = math.log(2)
_LN2_HIGH = 0.693359375  # has so few bits that its multiples are exact
_LN2_LOW = LN2 - _LN2_HIGH
_MAX_EXPONENT = 87.0  # e to this power, or to its negative, fits in a float
_BIAS, _FRACTION_BITS = 127, 23  # the exponent bias and mantissa width of a 32-bit float
_ROOT_HALF = 0x3F3504F3  # the bits of the square root of a half
_ROUNDING_BIAS = 1.5 * 2**_FRACTION_BITS  # adding this rounds a float to a whole number


@kernel
def clamp(value: float, limit: float) -> float:
    """Returns `value` limited to the range from -limit to limit."""
    return min(max(value, -limit), limit)


@kernel
def exp(power: float) -> float:
    """Returns e to a power, which is first clamped so that the result fits in a float."""
    power = clamp(power, _MAX_EXPONENT)
    twos = int(power * (1 / LN2) + (_BIAS + 0.5)) - _BIAS
    x = power - twos * _LN2_HIGH - twos * _LN2_LOW
    series = 1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x * (1 / 720))))))
    return series * from_bits(twos + _BIAS << _FRACTION_BITS)


@kernel
def log(value: float) -> float:
    """Returns the natural logarithm of a positive value."""
    twos = bits_of(value) - _ROOT_HALF >> _FRACTION_BITS
    near_one = from_bits(bits_of(value) - (twos << _FRACTION_BITS))
    x = (near_one - 1) / (near_one + 1)
    square = x * x
    return twos * LN2 + 2 * x * (1 + square * (1 / 3 + square * (1 / 5 + square * (1 / 7))))


@kernel
def cos_turns(turns: float) -> float:
    """Returns the cosine of an angle in turns. One turn is 2 pi radians."""
    share = abs(turns) - int(abs(turns))
    x = 2 * math.pi * (abs(share - 0.5) - 0.25)
    square = x * x
    tail = 1 / 5040 - square * (1 / 362880 - square * (1 / 39916800))
    return x * (1 - square * (1 / 6 - square * (1 / 120 - square * tail)))


@kernel
def rounded(value: float) -> int:
    """Returns the nearest integer to a value within four million of 0.

    Unlike `int`, it lets the compiler vectorise a loop.
    """
    return bits_of(value + _ROUNDING_BIAS) - bits_of(_ROUNDING_BIAS)
