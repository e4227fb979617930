"""The target cost: how badly a unit's context and prosody fit what is wanted."""

import math

from shengyun.core.formats.voice.layout import (
    DURATION_STEP,
    FIRST_HALF,
    LEVEL_STEP,
    MAX_PHONES,
    PITCH_STEP,
    POINTS,
    SECOND_HALF,
)
from shengyun.core.formats.voice.records import Voice
from shengyun.core.formats.voice.rows import Unit
from shengyun.core.maths import log
from shengyun.core.phonology.phones import SILENCE, SONORANT, UNSTRESSED, VOWEL
from shengyun.core.prosody.context import Context
from shengyun.core.prosody.targets import Target
from shengyun.native.kernel import Record, Span, array_of, borrowed, f32, inlined, kernel, room

LOG_DURATIONS = array_of(f32, (math.log(max(steps, 0.5) * DURATION_STEP) for steps in range(256)))
WRONG_CONSONANT_COST = (
    0.25  # added when a consonant before a vowel differs at all from the wanted one
)
# A miss costs more where speech varies less: in the length of a phone whose deviation is under this
# share of its mean, and in the register of the first and second tones.
TYPICAL_DEVIATION, HIGH_TONE_FACTOR = 0.3, 1.4
ISOLATED_TONE_FACTOR = (
    2.0  # a factor on a wrong tone's cost in an isolated syllable, which has no context
)


class UnitTarget(Record):
    """What is wanted of one unit, with the weights that all its candidates are scored by."""

    voice: Voice = borrowed()
    row: Context = borrowed()
    target: Target = borrowed()
    part: int
    log_duration: float
    duration_weight: float
    register_weight: float
    tone_weight: float
    before_share: float
    after_share: float
    before: Span[f32] = room(MAX_PHONES)  # by phone, the cost of a unit recorded after it
    after: Span[f32] = room(MAX_PHONES)  # by phone, the cost of a unit recorded before it


@kernel
def make_unit_target(
    voice: Voice, row: Context, target: Target, part: int, unit_target: UnitTarget
) -> None:
    """Fills the target for one part of a phone, except for what `fill_neighbour_costs` sets."""
    unit_target.voice, unit_target.row, unit_target.target, unit_target.part = (
        voice,
        row,
        target,
        part,
    )
    unit_target.log_duration = log(target.duration)
    usual = voice.durations[row.phone]
    precision = TYPICAL_DEVIATION * usual.mean / max(usual.deviation, 1.0)
    unit_target.duration_weight = voice.tuning.duration_weight * min(max(precision, 0.5), 2.0)
    unit_target.register_weight = voice.tuning.register_weight * (
        HIGH_TONE_FACTOR if row.tone <= 2 else 2 - HIGH_TONE_FACTOR
    )
    has_tone = voice.traits[row.phone].sort == VOWEL or row.tone >= UNSTRESSED
    weight = voice.tuning.tone_weight * (ISOLATED_TONE_FACTOR if row.phrase_length == 1 else 1.0)
    unit_target.tone_weight = weight if has_tone else 0.0
    unit_target.before_share = voice.tuning.far_share if part == SECOND_HALF else 1.0
    unit_target.after_share = voice.tuning.far_share if part == FIRST_HALF else 1.0


@inlined
def _neighbour_cost(voice: Voice, row: Context, is_after: bool, phone: int) -> float:
    """Returns the cost of a unit that was recorded beside `phone`, and not the wanted neighbour.

    The transition into a vowel has its own weight, since it tells most about the consonant.
    """
    right = row.next if is_after else row.previous
    wanted, recorded, tuning = voice.traits[right], voice.traits[phone], voice.tuning
    moves = wanted.onset != recorded.onset if is_after else wanted.offset != recorded.offset
    voicing = (wanted.sort >= SONORANT) != (recorded.sort >= SONORANT)
    # From 0.1 to 1, how differently the two would colour a neighbour.
    cost = 0.1 + 0.4 * moves + 0.15 * (wanted.manner != recorded.manner) + 0.35 * voicing
    later = max(wanted.sort, recorded.sort) if is_after else voice.traits[row.phone].sort
    into_vowel = cost + WRONG_CONSONANT_COST * (min(wanted.sort, recorded.sort) < VOWEL)
    cost = tuning.partner_weight * into_vowel if later == VOWEL else tuning.neighbour_weight * cost
    return (cost + tuning.edge_weight * (min(right, phone) == SILENCE)) * (right != phone)


@kernel
def fill_neighbour_costs(unit_target: UnitTarget, first: int, end: int) -> None:
    """Sets the costs of the phones in `range(first, end)` as a unit's neighbours, on both sides."""
    voice, row = unit_target.voice, unit_target.row
    for phone in range(first, end):
        unit_target.before[phone] = _neighbour_cost(voice, row, False, phone)
        unit_target.after[phone] = _neighbour_cost(voice, row, True, phone)


@inlined
def context_cost(unit_target: UnitTarget, unit: Unit) -> float:
    """Returns a unit's cost for its neighbours, tone, word position and screening penalty."""
    row, tuning = unit_target.row, unit_target.voice.tuning
    cost = (
        unit_target.before_share * unit_target.before[unit.previous]
        + unit_target.after_share * unit_target.after[unit.next]
    )
    cost += unit_target.tone_weight * (row.tone != unit.tone)
    cost += tuning.position_weight * (row.word_position != unit.position)
    return cost + tuning.penalty_weight * unit.penalty


@kernel
def contour_points(unit: Unit) -> tuple[int, int]:
    """Returns the range of its phone's contour points that lie in a unit, as (first, end)."""
    return (
        POINTS // 2 if unit.part == SECOND_HALF else 0,
        POINTS // 2 + 1 if unit.part == FIRST_HALF else POINTS,
    )


@kernel
def pitch_gap(target: Target, unit: Unit, point: int) -> float:
    """Returns how many semitones the target is above a unit at one contour point."""
    return target.contour[point] - unit.contour[point] * PITCH_STEP


@inlined
def prosody_cost(unit_target: UnitTarget, unit: Unit) -> float:
    """Returns a unit's cost for its duration and, in a vowel, its pitch, contour and level."""
    tuning, stretch = (
        unit_target.voice.tuning,
        unit_target.log_duration - LOG_DURATIONS[unit.duration],
    )
    # Shortening a unit harms it less than lengthening it.
    cost = unit_target.duration_weight * stretch * stretch * (0.5 + 0.5 * (stretch > 0))
    if unit_target.voice.traits[unit.phone].sort == VOWEL:
        total, squares, (first, end) = 0.0, 0.0, contour_points(unit)
        for point in range(first, end):
            gap = pitch_gap(unit_target.target, unit, point)
            total, squares = total + gap, squares + gap * gap
        mean = total / (end - first)
        cost += unit_target.register_weight * mean * mean
        cost += tuning.contour_weight * (squares / (end - first) - mean * mean)
        quieter = unit_target.target.level - unit.level * LEVEL_STEP
        cost += tuning.level_weight * quieter * quieter
    return cost
