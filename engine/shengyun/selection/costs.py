"""How badly a unit fits its target, and what a join costs in each place."""

import numpy as np

from shengyun.context import NEXT, PHONE, PHRASE_LENGTH, PREVIOUS, TONE, WORD_POSITION
from shengyun.core.phones import SILENCE, SONORANT, STOP, UNSTRESSED, VOWEL
from shengyun.old_native.kernel import F32, U8, kernel
from shengyun.prosody.targets import TARGET_LEVEL
from shengyun.selection.beam import SIDES
from shengyun.voice import layout
from shengyun.voice.layout import (
    CONTOUR,
    FIRST_HALF,
    LEVEL_STEP,
    PART,
    PITCH_STEP,
    POINTS,
    SECOND_HALF,
    TRAIT_MANNER,
    TRAIT_OFFSET,
    TRAIT_ONSET,
    UNIT_PHONE,
)
from shengyun.voice.units import sort_of, trait

LOG_DURATIONS = np.log(np.maximum(np.arange(256), 0.5) * layout.DURATION_STEP).astype(np.float32)
OTHER_PARTNER = 0.25  # the least that any other consonant before a vowel costs
LONE_TONE = 2.0  # times the usual cost of another tone, where the tone is all there is to hear
BEFORE_CONSONANT, BEFORE_VOWEL, AFTER = range(SIDES)
# What each recorded neighbour before, and after, costs; the weights of those; that of the tone.
Context = tuple[F32, F32, float, float, float]


@kernel
def unlikeness(traits: U8, wanted: int, recorded: int, place: int) -> float:
    """From 0.1 to 1, how differently two phones would colour a neighbour."""
    return (
        0.1
        + 0.4 * (trait(traits, wanted, place) != trait(traits, recorded, place))
        + 0.15 * (trait(traits, wanted, TRAIT_MANNER) != trait(traits, recorded, TRAIT_MANNER))
        + 0.35 * ((sort_of(traits, wanted) >= SONORANT) != (sort_of(traits, recorded) >= SONORANT))
    )


@kernel
def side_cost(
    wanted: int, recorded: int, place: int, into_vowel: bool, traits: U8, settings: F32
) -> float:
    """Of a wrong neighbour. The way into a vowel tells most about what came before it."""
    if wanted == recorded:
        return 0.0
    cost = unlikeness(traits, wanted, recorded, place)
    if into_vowel:
        consonant = min(sort_of(traits, wanted), sort_of(traits, recorded)) < VOWEL
        cost = settings[layout.PARTNER_WEIGHT] * (cost + OTHER_PARTNER * consonant)
    else:
        cost *= settings[layout.NEIGHBOUR_WEIGHT]
    return float(cost + settings[layout.EDGE_WEIGHT] * (wanted == SILENCE or recorded == SILENCE))


@kernel
def neighbour_costs(table: F32, side: int, wanted: int, traits: U8, settings: F32) -> F32:
    """By recorded phone. A row of the zeroed `table` is worked out when it is first needed."""
    count = len(traits) // layout.TRAIT_WIDTH
    costs = table[(side * count + wanted) * count :][:count]
    if costs[0] == costs[1]:
        for recorded in range(count):
            place, into_vowel = TRAIT_OFFSET, side == BEFORE_VOWEL
            if side == AFTER:
                place = TRAIT_ONSET
                into_vowel = max(sort_of(traits, wanted), sort_of(traits, recorded)) == VOWEL
            costs[recorded] = side_cost(wanted, recorded, place, into_vowel, traits, settings)
    return costs


@kernel
def describe_context(row: U8, part: int, table: F32, traits: U8, settings: F32) -> Context:
    is_vowel, far = sort_of(traits, row[PHONE]) == VOWEL, settings[layout.FAR_SHARE]
    tone = settings[layout.TONE_WEIGHT] * (LONE_TONE if row[PHRASE_LENGTH] == 1 else 1.0)
    return (
        neighbour_costs(
            table, BEFORE_VOWEL if is_vowel else BEFORE_CONSONANT, row[PREVIOUS], traits, settings
        ),
        neighbour_costs(table, AFTER, row[NEXT], traits, settings),
        float(far if part == SECOND_HALF else 1.0),
        float(far if part == FIRST_HALF else 1.0),
        float(tone if is_vowel or row[TONE] >= UNSTRESSED else 0.0),
    )


@kernel
def context_cost(row: U8, unit: U8, context: Context, settings: F32) -> float:
    before, after, before_share, after_share, tone_weight = context
    cost = (
        before_share * before[unit[layout.UNIT_PREVIOUS]]
        + after_share * after[unit[layout.UNIT_NEXT]]
    )
    cost += tone_weight * (row[TONE] != unit[layout.UNIT_TONE])
    cost += settings[layout.POSITION_WEIGHT] * (row[WORD_POSITION] != unit[layout.UNIT_POSITION])
    return float(cost + settings[layout.PENALTY_WEIGHT] * unit[layout.PENALTY])


@kernel
def contour_points(unit: U8) -> tuple[int, int]:
    """The first of its phone's points that lie in a unit, and the one after the last."""
    return (
        POINTS // 2 if unit[PART] == SECOND_HALF else 0,
        POINTS // 2 + 1 if unit[PART] == FIRST_HALF else POINTS,
    )


@kernel
def prosody_cost(target: F32, log_duration: float, unit: U8, traits: U8, settings: F32) -> float:
    stretch = log_duration - LOG_DURATIONS[unit[layout.DURATION]]
    # Shortening a unit harms it less than lengthening it.
    cost = settings[layout.DURATION_WEIGHT] * stretch * stretch * (1.0 if stretch > 0 else 0.5)
    if sort_of(traits, unit[UNIT_PHONE]) == VOWEL:
        total = squares = 0.0
        first, end = contour_points(unit)
        for point in range(first, end):
            gap = target[point] - unit[CONTOUR + point] * PITCH_STEP
            total += gap
            squares += gap * gap
        register = (total / (end - first)) ** 2
        cost += settings[layout.REGISTER_WEIGHT] * register
        cost += settings[layout.CONTOUR_WEIGHT] * (squares / (end - first) - register)
        quieter = target[TARGET_LEVEL] - unit[layout.LEVEL] * LEVEL_STEP
        cost += settings[layout.LEVEL_WEIGHT] * quieter * quieter
    return float(cost)


@kernel
def join_weights(row: U8, part: int, traits: U8, settings: F32) -> tuple[float, float]:
    """What any join before a part of this phone costs, and the weight of the edges' mismatch.

    Both are 0 where a pronunciation chunk begins: after a pause, and in a closure.
    """
    sort, cost = sort_of(traits, row[PHONE]), float(settings[layout.JOIN_WEIGHT])
    if part != SECOND_HALF and row[PREVIOUS] == SILENCE:
        return 0.0, 0.0
    if settings[layout.CHUNKS] and sort == STOP and part != FIRST_HALF:
        return 0.0, 0.0
    if part == SECOND_HALF:
        if sort < SONORANT:
            return cost, float(settings[layout.NOISE_SHARE])
        return cost + settings[layout.MIDDLE_WEIGHT], 1.0
    splits = sort == VOWEL and sort_of(traits, row[PREVIOUS]) < VOWEL
    return cost + settings[layout.SPLIT_SYLLABLE_WEIGHT if splits else layout.BOUNDARY_WEIGHT], 1.0
