"""Linear prediction and the filters that the closed-loop GSM encoder searches through."""

import numpy as np

from shengyun.core.codec.gsm import DEEMPHASIS, LPC_ORDER
from shengyun_builder.codec.standard import LAR_BITS, LARS, reflection
from shengyun_builder.common.arrays import Array, vectorised

EMPHASIS = DEEMPHASIS / 32768


@vectorised
def predictor(windowed: Array, order: int, smoothing: float) -> tuple[Array, Array]:
    """The prediction polynomial and its reflection coefficients, by Levinson's recursion."""
    correlation = np.zeros(order + 1)
    for lag in range(order + 1):
        ahead, total = windowed[lag:], 0.0
        for at in range(len(ahead)):
            total += windowed[at] * ahead[at]
        correlation[lag] = total * np.exp(-0.5 * (smoothing * lag) ** 2)
    error = correlation[0] * 1.0001 + 1e-3
    polynomial, reflections = np.zeros(order + 1), np.zeros(order)
    polynomial[0] = 1
    for step in range(1, order + 1):
        factor = -(polynomial[:step] * correlation[step:0:-1]).sum() / error
        polynomial[: step + 1] = polynomial[: step + 1] + factor * polynomial[step::-1]
        reflections[step - 1] = factor
        error *= 1 - factor * factor
    return polynomial, reflections


@vectorised
def nearest_codes(reflections: Array) -> Array:
    codes = np.zeros(LPC_ORDER, np.int64)
    for index in range(LPC_ORDER):
        lowest = np.inf
        for code in range(1 << LAR_BITS[index]):
            error = abs(reflection(0, LARS[index, code], 3) / 32768 - reflections[index])
            if error < lowest:
                lowest, codes[index] = error, code
    return codes


@vectorised
def synthesise(excitation: Array, reflections: Array, lattice: Array) -> Array:
    """The decoder's lattice, with a row of coefficients for each sample. Advances `lattice`."""
    output = np.empty(len(excitation))
    for at in range(len(excitation)):
        value = excitation[at]
        for index in range(LPC_ORDER - 1, -1, -1):
            value -= reflections[at, index] * lattice[index]
            lattice[index + 1] = lattice[index] + reflections[at, index] * value
        lattice[0] = output[at] = value
    return output


@vectorised
def weigh(error: Array, zeros: Array, pole: float, memory: Array) -> Array:
    """Filters an error by how audible it is. Advances `memory`: past inputs, then the output."""
    order = len(zeros) - 1
    inputs, output = np.concatenate((memory[:order], error)), np.zeros(len(error))
    for delay in range(order + 1):
        delayed = inputs[order - delay :]
        for at in range(len(error)):
            output[at] += zeros[delay] * delayed[at]
    for at in range(len(error)):
        memory[order] = output[at] = output[at] + pole * memory[order]
    memory[:order] = inputs[len(error) :]
    return output
