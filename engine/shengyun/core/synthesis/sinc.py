"""The windowed sinc that finds the wave between its samples."""

import math

CROSSINGS = 16  # on each side
KAISER_BETA = 7


def _bessel(x: float) -> float:
    return sum(((x / 2) ** n / math.factorial(n)) ** 2 for n in range(20))


def windowed_sinc(x: float) -> float:
    """Gives the weight of a sample that is `x` samples away."""
    if not 0 < abs(x) < CROSSINGS:
        return float(x == 0)
    window = _bessel(KAISER_BETA * math.sqrt(1 - (x / CROSSINGS) ** 2)) / _bessel(KAISER_BETA)
    return math.sin(math.pi * x) / (math.pi * x) * window
