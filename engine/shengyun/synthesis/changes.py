"""Decides how far each unit's pitch, level and length are changed: only as far as needed."""

import math

import numpy as np

from shengyun.codec.fetch import follows, piece_marks, piece_unit
from shengyun.codec.plan import PIECE_HEAD, PIECE_WIDTH
from shengyun.context import ENDING, PHONE, PHRASE_LENGTH, PREVIOUS, TO_END, TONE, WIDTH
from shengyun.core.phones import FRICATIVE, SILENCE, SONORANT, UNSTRESSED, VOWEL
from shengyun.old_native.kernel import F32, I32, U8, entry, kernel
from shengyun.prosody.targets import TARGET_DURATION, TARGET_LEVEL, TARGET_WIDTH
from shengyun.selection.costs import contour_points
from shengyun.synthesis.scratch import CHANGE_WIDTH, CURVE, GAINS, GRAIN_COUNT, SHIFTS
from shengyun.text.phrase import QUESTION
from shengyun.voice import layout
from shengyun.voice.layout import CONTOUR, EDGE_LEVEL, EDGE_PITCH, PART, PITCH_STEP, POINTS
from shengyun.voice.units import edge_row, mark_step, sort_of, span_of

CURVE_PLACES = np.array([0, 0.1, 0.3, 0.5, 0.7, 0.9, 1])
CURVE_SHARES = np.array([0.05, 0.15, 0.2, 0.2, 0.2, 0.15, 0.05])  # of the unit's time
LARGEST_SHIFT, LARGEST_GAIN = 12.0, 9.0
LARGEST_PITCH_STEP, LARGEST_LEVEL_STEP = 5.0, 8.0
FADE_DECIBELS = 18.0
CATCH_DECIBELS, CATCH_SHARES = 24.0, np.array([1, 0.9, 0.4])
SEMITONE = math.log(2) / 12
CONSONANT_PULL = 0.1  # a consonant has no target, and mostly bridges the vowels beside it
LONE_TOLERANCE = 0.15  # of a lone syllable's duration, which its whole tone must fit in
ENGLISH_PITCH_TOLERANCE, ENGLISH_PACE = 1.5, 0.9  # it has no tones, and is the foreign language
RIGID = 1e3


@kernel
def clamp(value: float, limit: float) -> float:
    return min(max(value, -limit), limit)


@kernel
def along(curve: F32, place: float) -> float:
    point = min(int(place * POINTS + 0.5), CURVE - 2)
    share = (place - CURVE_PLACES[point]) / (CURVE_PLACES[point + 1] - CURVE_PLACES[point])
    return float(curve[point] + share * (curve[point + 1] - curve[point]))


@kernel
def contour_place(unit: U8, mark: int) -> float:
    """How far along the unit's curves a mark is, from 0 to 1."""
    onset = float(unit[layout.ONSET_MARKS])
    length = max(float(unit[layout.MARK_COUNT]) - onset - float(unit[layout.DECAY_MARKS]), 1.0)
    return min(max((mark - onset) / length, 0.0), 1.0)


@kernel
def pitch_gap(target: F32, unit: U8, point: int) -> float:
    return float(target[point] - unit[CONTOUR + point] * PITCH_STEP)


@kernel
def approach_target(row: U8, target: F32, unit: U8, settings: F32, change: F32) -> None:
    """Move a vowel until it is within tolerance of its target."""
    squares, (first, end) = 1e-9, contour_points(unit)
    for point in range(first, end):
        squares += pitch_gap(target, unit, point) ** 2
    # Nothing else tells the tone of a lone syllable, or of a unit recorded in another tone.
    exact = row[PHRASE_LENGTH] == 1 or row[TONE] != unit[layout.UNIT_TONE]
    # A statement may end a tolerance above its target, which would hide a question's rise.
    asks = row[ENDING] == QUESTION and row[TO_END] == 0
    lift = settings[layout.PITCH_TOLERANCE] if asks else 0.0
    tolerance = 0.0 if exact or asks else settings[layout.PITCH_TOLERANCE]
    if row[TONE] >= UNSTRESSED:
        tolerance = ENGLISH_PITCH_TOLERANCE
    share = max(0.0, 1 - tolerance / math.sqrt(squares / (end - first)))
    for knot, place in enumerate(CURVE_PLACES):
        if unit[PART] != layout.WHOLE:
            place = (place + (unit[PART] == layout.SECOND_HALF)) / 2
        between = min(max(place * POINTS - 0.5, 0.0), POINTS - 1.001)
        below = pitch_gap(target, unit, int(between))
        gap = below + between % 1 * (pitch_gap(target, unit, int(between) + 1) - below)
        change[SHIFTS + knot] = clamp(gap * share + lift, LARGEST_SHIFT)
    louder = target[TARGET_LEVEL] - unit[layout.LEVEL] * layout.LEVEL_STEP
    excess = louder - clamp(louder, settings[layout.LEVEL_TOLERANCE])
    change[GAINS : GAINS + CURVE] = clamp(excess, LARGEST_GAIN)


@kernel
def recorded_step(pieces: I32, index: int, sorts: tuple[int, int], edges: U8, curve: int) -> float:
    """How far pitch or level jumps, where it should not, before a piece."""
    if follows(pieces, index):
        return 0.0
    left = edge_row(edges, pieces[(index - 1) * PIECE_WIDTH + PIECE_HEAD] + 1)
    right = edge_row(edges, pieces[index * PIECE_WIDTH + PIECE_HEAD])
    if curve == SHIFTS:
        rise = np.int64(right[EDGE_PITCH]) - np.int64(left[EDGE_PITCH])
        voiced = left[EDGE_PITCH] and right[EDGE_PITCH]
        return clamp(rise * PITCH_STEP, LARGEST_PITCH_STEP) if voiced else 0.0
    # The level of a stop or a fricative beside a vowel is part of what it is.
    if min(sorts) >= SONORANT or sorts[0] == sorts[1] == FRICATIVE:
        rise = np.int64(right[EDGE_LEVEL]) - np.int64(left[EDGE_LEVEL])
        return clamp(rise * layout.LEVEL_STEP, LARGEST_LEVEL_STEP)
    return 0.0


@kernel
def smooth_curve(
    pieces: I32, voice: tuple[U8, U8, U8, U8], easing: float, curve: int, changes: F32, work: F32
) -> None:
    """Make the wanted changes one smooth line that also cancels the step at each join.

    It is a chain of springs, solved in a pass each way: every knot is pulled to its wanted value,
    and to its neighbours so that a step fades over `easing` samples.
    """
    (traits, units, edges, marks), count = voice, len(pieces) // PIECE_WIDTH
    held, value, last_sort = 0.0, 0.0, 0  # how firmly the chain so far holds its end, and where
    for index in range(count):
        sort = sort_of(traits, piece_unit(pieces, units, index)[layout.UNIT_PHONE])
        length = span_of(piece_marks(pieces, marks, index)) / easing
        own = changes[index * CHANGE_WIDTH + curve :]
        for knot in range(CURVE):
            step, link = 0.0, RIGID
            if knot:
                link = 1 / (length * (CURVE_PLACES[knot] - CURVE_PLACES[knot - 1]))
            elif index:
                step = recorded_step(pieces, index, (last_sort, sort), edges, curve)
            at = 2 * (index * CURVE + knot)
            work[at], work[at + 1] = link / (link + held), step
            carried = held * link / (held + link)
            pull = length * CURVE_SHARES[knot] * (1.0 if sort == VOWEL else CONSONANT_PULL)
            held = carried + pull
            own[knot] = value = (carried * (value - step) + pull * own[knot]) / held
        last_sort = sort
    for later in range(count * CURVE - 1, 0, -1):
        at = (later - 1) // CURVE * CHANGE_WIDTH + curve + (later - 1) % CURVE
        value = changes[at] + work[2 * later] * (value + work[2 * later + 1] - changes[at])
        changes[at] = clamp(value, 2 * LARGEST_SHIFT)


@kernel
def fade_cut_edges(pieces: I32, units: U8, changes: F32) -> None:
    """A unit from inside a phrase has no natural onset or decay."""
    last = len(pieces) // PIECE_WIDTH - 1
    if piece_unit(pieces, units, 0)[layout.UNIT_PREVIOUS] != SILENCE:
        changes[GAINS] -= FADE_DECIBELS
    if piece_unit(pieces, units, last)[layout.UNIT_NEXT] != SILENCE:
        end = last * CHANGE_WIDTH + GAINS + CURVE - 1
        changes[end] -= FADE_DECIBELS
        changes[end - 1] -= FADE_DECIBELS / 3


@kernel
def catch_breath(rows: U8, parts: int, changes: F32) -> None:
    """A dip, like a glottal stop, before a phone inside the phrase that starts afresh."""
    for phone in range(1, len(rows) // WIDTH):
        at = phone * parts * CHANGE_WIDTH + GAINS
        if rows[phone * WIDTH + PREVIOUS] == SILENCE:
            for knot, share in enumerate(CATCH_SHARES):
                changes[at + knot] -= share * CATCH_DECIBELS
                changes[at - CHANGE_WIDTH + CURVE - 1 - knot] -= share * CATCH_DECIBELS


@kernel
def shifted_length(unit: U8, marks: U8, change: F32) -> tuple[float, float]:
    """The samples of voiced and of unvoiced sound, with one grain a mark."""
    voiced = unvoiced = 0.0
    for index, mark in enumerate(marks):
        if mark:
            voiced += mark * math.exp(
                -SEMITONE * along(change[SHIFTS:], contour_place(unit, index))
            )
        else:
            unvoiced += mark_step(mark)
    return voiced, unvoiced


@kernel
def count_grains(
    pieces: I32, units: U8, marks: U8, duration: float, tolerance: float, manner: F32, changes: F32
) -> int:
    """For the pieces of one phone: a grain a mark, unless its length is outside the tolerance."""
    count, voiced, unvoiced, total = len(pieces) // PIECE_WIDTH, 0.0, 0.0, 0
    for index in range(count):
        unit, own = piece_unit(pieces, units, index), piece_marks(pieces, marks, index)
        lengths = shifted_length(unit, own, changes[index * CHANGE_WIDTH :])
        voiced, unvoiced = voiced + lengths[0], unvoiced + lengths[1]
    wanted = min(max(voiced + unvoiced, duration / (1 + tolerance)), duration * (1 + 2 * tolerance))
    scale = wanted / manner[0] / (voiced * math.exp(-manner[1] * SEMITONE) + unvoiced)
    exact = 0.5
    for index in range(count):
        exact += scale * len(piece_marks(pieces, marks, index))
        grains = max(int(min(exact, 4096.0)) - total, 1)
        changes[index * CHANGE_WIDTH + GRAIN_COUNT], total = grains, total + grains
        for knot in range(CURVE):
            changes[index * CHANGE_WIDTH + SHIFTS + knot] += manner[1]
    return total


@entry
def plan_changes(
    rows: U8,
    targets: F32,
    pieces: I32,
    settings: F32,
    traits: U8,
    units: U8,
    edges: U8,
    marks: U8,
    rate: int,
    manner: F32,
    work: F32,
    changes: F32,
) -> int:
    """Fill the zeroed `changes`; `manner` is speed and pitch. Returns the number of grains."""
    phones, count = len(rows) // WIDTH, len(pieces) // PIECE_WIDTH
    parts, total = count // phones, 0
    for index in range(count):
        row, target = rows[index // parts * WIDTH :], targets[index // parts * TARGET_WIDTH :]
        if sort_of(traits, row[PHONE]) == VOWEL:
            unit = piece_unit(pieces, units, index)
            approach_target(row, target, unit, settings, changes[index * CHANGE_WIDTH :])
    for curve, easing in ((SHIFTS, layout.PITCH_EASING), (GAINS, layout.LEVEL_EASING)):
        samples = 1 + rate * min(settings[easing], 1.0)
        smooth_curve(pieces, (traits, units, edges, marks), samples, curve, changes, work)
    fade_cut_edges(pieces, units, changes)
    catch_breath(rows, parts, changes)
    pace = manner[0] * settings[layout.PACE]
    for phone in range(phones):
        manner[0] = pace * (ENGLISH_PACE if rows[phone * WIDTH + TONE] >= UNSTRESSED else 1.0)
        own = pieces[phone * parts * PIECE_WIDTH :][: parts * PIECE_WIDTH]
        duration = targets[phone * TARGET_WIDTH + TARGET_DURATION]
        tolerance, planned = (
            settings[layout.DURATION_TOLERANCE],
            changes[phone * parts * CHANGE_WIDTH :],
        )
        if rows[phone * WIDTH + PHRASE_LENGTH] == 1:
            tolerance = min(tolerance, LONE_TOLERANCE)
        total += count_grains(own, units, marks, duration, tolerance, manner, planned)
    return total
