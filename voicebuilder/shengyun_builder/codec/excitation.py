"""Searches a GSM subframe's pitch predictor and pulses together, through the synthesis filter."""

import numpy as np

from shengyun.core.codec.gsm import GSM_HISTORY, PULSES, SUBFRAME
from shengyun_builder.codec.standard import PITCH_GAINS, PULSE_HEIGHTS
from shengyun_builder.common.arrays import Array, vectorised

GRIDS = 4
LAGS = GSM_HISTORY - SUBFRAME + 1
FINALISTS = 4
QUANTISER_NOISE = 0.04  # the share of the pulses' energy that three bits leave as error
LAG, GAIN, GRID, MAXIMUM, FIRST_PULSE = range(5)


@vectorised
def pulse_bases(response: Array) -> tuple[Array, Array]:
    """QR factors of each grid's pulse responses, taken from the last pulse to the first."""
    bases, mixes = np.zeros((GRIDS, PULSES, SUBFRAME)), np.zeros((GRIDS, PULSES, PULSES))
    for grid in range(GRIDS):
        for pulse in range(PULSES - 1, -1, -1):
            start, vector = grid + 3 * pulse, bases[grid, pulse]
            for at in range(SUBFRAME - start):
                vector[start + at] = response[at]
            for later in range(pulse + 1, PULSES):
                other = bases[grid, later]
                mixes[grid, later, pulse] = share = _dot(vector, other)
                for at in range(SUBFRAME):
                    vector[at] -= share * other[at]
            mixes[grid, pulse, pulse] = np.sqrt(_dot(vector, vector))
            vector /= mixes[grid, pulse, pulse]
    return bases, mixes


@vectorised
def _dot(left: Array, right: Array) -> float:
    total = 0.0
    for at in range(len(left)):
        total += left[at] * right[at]
    return total


@vectorised
def _filtered_past(past: Array, response: Array) -> Array:
    """The filter's answer to the past excitation at each lag, shortest first."""
    answers = np.zeros((LAGS, SUBFRAME))
    for at in range(SUBFRAME):
        for source in range(at + 1):
            answers[0, at] += past[GSM_HISTORY - SUBFRAME + source] * response[at - source]
    for lag in range(1, LAGS):
        newest = past[GSM_HISTORY - SUBFRAME - lag]
        answers[lag, 0] = newest * response[0]
        for at in range(SUBFRAME - 1):
            answers[lag, at + 1] = answers[lag - 1, at] + newest * response[at + 1]
    return answers


@vectorised
def _quantise(wanted: Array, mix: Array, codes: Array) -> tuple[float, int]:
    """Each pulse makes up for the error of those before it. Returns the error and the maximum."""
    heights, trial = np.zeros(PULSES), np.zeros(PULSES, np.int64)
    for pulse in range(PULSES):
        heights[pulse] = (wanted[pulse] - _dot(mix[pulse, :pulse], heights)) / mix[pulse, pulse]
    fitting = min(np.searchsorted(PULSE_HEIGHTS[:, 7], np.abs(heights).max()), 63)
    lowest, best = np.inf, 0
    for maximum in range(max(fitting - 6, 0), min(fitting + 3, 64)):
        error, step = 0.0, PULSE_HEIGHTS[maximum, 7] / 3.5
        for pulse in range(PULSES):
            rest = wanted[pulse] - _dot(mix[pulse, :pulse], heights)
            trial[pulse] = int(min(max(rest / mix[pulse, pulse] / step + 4, 0), 7))
            heights[pulse] = PULSE_HEIGHTS[maximum, trial[pulse]]
            error += (rest - heights[pulse] * mix[pulse, pulse]) ** 2
        if error < lowest:
            lowest, best = error, maximum
            codes[:] = trial
    return lowest, best


@vectorised
def search_subframe(
    target: Array, past: Array, response: Array, bases: Array, mixes: Array
) -> Array:
    """The subframe's codes: LAG, GAIN, GRID, MAXIMUM and the pulses."""
    answers, flat = _filtered_past(past, response), bases.reshape(GRIDS * PULSES, SUBFRAME)
    reached, wanted = (
        (answers @ flat.T).reshape(LAGS, GRIDS, PULSES),
        (flat @ target).reshape(GRIDS, PULSES),
    )
    estimates, choices = np.full(FINALISTS, np.inf), np.zeros((FINALISTS, 3), np.int64)
    for lag in range(LAGS):
        cross, energy = _dot(answers[lag], target), _dot(answers[lag], answers[lag])
        for grid in range(GRIDS):
            own, shared = _dot(wanted[grid], wanted[grid]), _dot(wanted[grid], reached[lag, grid])
            theirs = _dot(reached[lag, grid], reached[lag, grid])
            for code in range(4):
                gain = PITCH_GAINS[code] / 32768
                removable = own - 2 * gain * shared + gain * gain * theirs
                estimate = gain * (gain * energy - 2 * cross) - (1 - QUANTISER_NOISE) * removable
                if estimate < estimates[-1]:
                    place = FINALISTS - 1
                    while place and estimates[place - 1] > estimate:
                        estimates[place], choices[place] = estimates[place - 1], choices[place - 1]
                        place -= 1
                    estimates[place], choices[place] = estimate, (lag, code, grid)

    lowest, codes, pulses = (
        np.inf,
        np.zeros(FIRST_PULSE + PULSES, np.int64),
        np.zeros(PULSES, np.int64),
    )
    for lag, code, grid in choices:
        gain = PITCH_GAINS[code] / 32768
        rest, part = target - gain * answers[lag], wanted[grid] - gain * reached[lag, grid]
        error, maximum = _quantise(part, mixes[grid], pulses)
        error += _dot(rest, rest) - _dot(part, part)
        if error < lowest:
            lowest = error
            codes[:FIRST_PULSE], codes[FIRST_PULSE:] = (lag + SUBFRAME, code, grid, maximum), pulses
    return codes
