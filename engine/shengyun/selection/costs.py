"""How badly a unit fits its target, and how badly two units meet."""

import math

import numpy as np

from shengyun import phones
from shengyun.context import AFTER, BEFORE, PARTNER, PHONE, TONE, WORD_POSITION
from shengyun.native.kernel import F32, U8, kernel
from shengyun.phones import FIRST_FINAL, FIRST_VOICED, SILENCE
from shengyun.prosody.targets import TARGET_DURATION, TARGET_LEVEL
from shengyun.voice import layout
from shengyun.voice.layout import (
    BANDS,
    CONTOUR,
    EDGE_LEVEL,
    EDGE_PITCH,
    EDGE_SPECTRUM,
    HEAD,
    LEVEL_STEP,
    PITCH_STEP,
    POINTS,
    SPECTRUM_STEP,
    TAIL,
)


def _unlikeness(places: tuple[int, ...]) -> F32:
    """From 0 to 1, how differently each two phones would colour a neighbour."""
    place, manner, phone = np.array(places), np.array(phones.MANNER), np.arange(len(places))
    traits = ((0.1, phone), (0.4, place), (0.15, manner), (0.35, phone >= FIRST_VOICED))
    return np.asarray(sum(share * (trait[:, None] != trait) for share, trait in traits), np.float32)


UNLIKE_BEFORE = _unlikeness(phones.OFFSET)
UNLIKE_AFTER = _unlikeness(phones.ONSET)
SHARES = np.exp(-np.arange(256) * SPECTRUM_STEP).astype(np.float32)
LOG_DURATIONS = np.log(np.maximum(np.arange(256), 0.5) * layout.DURATION_STEP).astype(np.float32)
VOICING_STEP = 3.0  # the semitones that a change of voicing costs as much as
OTHER_PARTNER = 0.25  # the least that any other partner costs


@kernel
def context_cost(row: U8, unit: U8, settings: F32) -> float:
    is_final = row[PHONE] >= FIRST_FINAL
    before = UNLIKE_BEFORE[row[BEFORE], unit[BEFORE]]
    starts_apart = (row[BEFORE] == SILENCE) != (unit[BEFORE] == SILENCE)
    cost = 0.0
    if is_final:
        partner = UNLIKE_BEFORE[row[PARTNER], unit[PARTNER]]
        neighbour = UNLIKE_AFTER[row[AFTER], unit[AFTER]]
        edges = int((row[AFTER] == SILENCE) != (unit[AFTER] == SILENCE))
        if row[PARTNER] == SILENCE:
            neighbour += before
            edges += starts_apart
        cost += settings[layout.TONE_WEIGHT] * (row[TONE] != unit[TONE])
    else:
        partner = UNLIKE_AFTER[row[PARTNER], unit[PARTNER]]
        neighbour, edges = before, int(starts_apart)
    if row[PARTNER] != unit[PARTNER]:
        cost += settings[layout.PARTNER_WEIGHT] * (OTHER_PARTNER + partner)
    cost += settings[layout.NEIGHBOUR_WEIGHT] * neighbour + settings[layout.EDGE_WEIGHT] * edges
    cost += settings[layout.POSITION_WEIGHT] * (row[WORD_POSITION] != unit[WORD_POSITION])
    return float(cost + settings[layout.PENALTY_WEIGHT] * unit[layout.PENALTY])


@kernel
def prosody_cost(target: F32, log_duration: float, unit: U8, settings: F32) -> float:
    stretch = log_duration - LOG_DURATIONS[unit[layout.DURATION]]
    # Shortening a unit harms it less than lengthening it.
    cost = settings[layout.DURATION_WEIGHT] * stretch * stretch * (1.0 if stretch > 0 else 0.5)
    if unit[PHONE] >= FIRST_FINAL:
        total = squares = 0.0
        for point in range(POINTS):
            gap = target[point] - unit[CONTOUR + point] * PITCH_STEP
            total += gap
            squares += gap * gap
        register = (total / POINTS) ** 2
        cost += settings[layout.REGISTER_WEIGHT] * register
        cost += settings[layout.CONTOUR_WEIGHT] * (squares / POINTS - register)
        quieter = target[TARGET_LEVEL] - unit[layout.LEVEL] * LEVEL_STEP
        cost += settings[layout.LEVEL_WEIGHT] * quieter * quieter
    return float(cost)


@kernel
def log_target_duration(target: F32) -> float:
    return math.log(target[TARGET_DURATION])


@kernel
def spectral_distance(left: U8, right: U8) -> float:
    """Symmetric Kullback-Leibler distance between the spectra that meet at a join."""
    distance = 0.0
    for band in range(EDGE_SPECTRUM, EDGE_SPECTRUM + BANDS):
        ours, theirs = left[TAIL + band], right[HEAD + band]
        distance += (SHARES[ours] - SHARES[theirs]) * (np.int64(theirs) - np.int64(ours))
    return distance * SPECTRUM_STEP


@kernel
def join_cost(left: U8, right: U8, settings: F32) -> float:
    """For units that were not neighbours in the recording."""
    cost = settings[layout.JOIN_WEIGHT]
    cost += settings[layout.SPECTRUM_JOIN_WEIGHT] * spectral_distance(left, right)
    step = (np.int64(left[TAIL + EDGE_LEVEL]) - np.int64(right[HEAD + EDGE_LEVEL])) * LEVEL_STEP
    cost += settings[layout.LEVEL_JOIN_WEIGHT] * abs(step)
    ours, theirs = np.int64(left[TAIL + EDGE_PITCH]), np.int64(right[HEAD + EDGE_PITCH])
    if ours and theirs:
        cost += settings[layout.PITCH_JOIN_WEIGHT] * abs(ours - theirs) * PITCH_STEP
    elif ours or theirs:
        cost += settings[layout.PITCH_JOIN_WEIGHT] * VOICING_STEP
    if left[PHONE] < FIRST_FINAL:
        cost += settings[layout.SPLIT_SYLLABLE_WEIGHT]
    return float(cost)
