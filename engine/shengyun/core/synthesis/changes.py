"""Decides how far each piece's pitch, level and length are changed: only as far as needed."""

import math

from shengyun.core.maths import clamp, exp
from shengyun.core.phones import SILENCE, UNSTRESSED, VOWEL
from shengyun.core.phrase import QUESTION, Style
from shengyun.core.prosody.context import Context
from shengyun.core.prosody.targets import Target
from shengyun.core.selection.costs import contour_points, pitch_gap
from shengyun.core.selection.pieces import KNOTS, Piece, piece_marks
from shengyun.core.synthesis.curves import PLACES, SEMITONE, Springs, period_scale, smooth_curve
from shengyun.core.voice.layout import LEVEL_STEP, POINTS, SECOND_HALF, UNVOICED_STEP, WHOLE
from shengyun.core.voice.records import Voice
from shengyun.native.kernel import Span, array_of, f32, fill, kernel

LARGEST_SHIFT, LARGEST_GAIN = 12.0, 9.0
FADE_DECIBELS = 18.0
CATCH_DECIBELS = array_of(f32, (24, 21.6, 9.6))  # by knot, from the join
LONE_TOLERANCE = 0.15  # of a lone syllable's duration, which its whole tone must fit in
ENGLISH_PITCH_TOLERANCE, ENGLISH_PACE = 1.5, 0.9  # it has no tones, and is the foreign language
MOST_GRAINS = 4096.0  # of a phone


@kernel
def _approach_target(voice: Voice, row: Context, target: Target, piece: Piece) -> None:
    """Moves a vowel until it is within tolerance of its target."""
    unit, tuning = voice.units[piece.unit], voice.tuning
    squares, (first, end) = 1e-9, contour_points(unit)
    for point in range(first, end):
        squares += pitch_gap(target, unit, point) * pitch_gap(target, unit, point)
    # Nothing else tells the tone of a lone syllable, or of a unit recorded in another tone.
    exact = row.phrase_length == 1 or row.tone != unit.tone
    # A statement may end a tolerance above its target, which would hide a question's rise.
    asks = row.ending == QUESTION and row.to_end == 0
    lift = tuning.pitch_tolerance if asks else 0.0
    tolerance = 0.0 if exact or asks else tuning.pitch_tolerance
    if row.tone >= UNSTRESSED:
        tolerance = ENGLISH_PITCH_TOLERANCE
    share = max(0.0, 1 - tolerance / math.sqrt(squares / (end - first)))
    for knot, own in enumerate(PLACES):
        place = own if unit.part == WHOLE else (own + (unit.part == SECOND_HALF)) / 2
        between = min(max(place * POINTS - 0.5, 0.0), POINTS - 1.001)
        point = int(between)
        below, above = pitch_gap(target, unit, point), pitch_gap(target, unit, point + 1)
        gap = below + (between - point) * (above - below)
        piece.shifts[knot] = clamp(gap * share + lift, LARGEST_SHIFT)
    louder = target.level - unit.level * LEVEL_STEP
    fill(piece.gains, clamp(louder - clamp(louder, tuning.level_tolerance), LARGEST_GAIN))


@kernel
def _fade_cut_edges(voice: Voice, first: Piece, last: Piece) -> None:
    """A unit from inside a phrase has no natural onset or decay."""
    if voice.units[first.unit].previous != SILENCE:
        first.gains[0] -= FADE_DECIBELS
    if voice.units[last.unit].next != SILENCE:
        last.gains[KNOTS - 1] -= FADE_DECIBELS
        last.gains[KNOTS - 2] -= FADE_DECIBELS / 3


@kernel
def _catch_breath(before: Piece, after: Piece) -> None:
    """A dip, like a glottal stop, before a phone inside the phrase that starts afresh."""
    for knot, dip in enumerate(CATCH_DECIBELS):
        after.gains[knot] -= dip
        before.gains[KNOTS - 1 - knot] -= dip


@kernel
def _count_grains(
    voice: Voice, row: Context, duration: float, style: Style, pieces: Span[Piece]
) -> None:
    """For the pieces of one phone: a grain a mark, unless its length is outside the tolerance."""
    voiced = unvoiced = 0.0  # samples
    for piece in pieces:
        for index, mark in enumerate(piece_marks(voice, piece)):
            if mark:
                voiced += mark * period_scale(voice.units[piece.unit], piece, index)
            else:
                unvoiced += UNVOICED_STEP
    tolerance = voice.tuning.duration_tolerance
    tolerance = min(tolerance, LONE_TOLERANCE) if row.phrase_length == 1 else tolerance
    wanted = min(max(voiced + unvoiced, duration / (1 + tolerance)), duration * (1 + 2 * tolerance))
    pace = style.speed * voice.tuning.pace * (ENGLISH_PACE if row.tone >= UNSTRESSED else 1.0)
    scale = wanted / pace / (voiced * exp(-style.pitch * SEMITONE) + unvoiced)
    exact, total = 0.5, 0
    for piece in pieces:
        exact += scale * voice.units[piece.unit].mark_count
        piece.grains = max(int(min(exact, MOST_GRAINS)) - total, 1)
        total += piece.grains
        for knot in range(KNOTS):
            piece.shifts[knot] += style.pitch


@kernel
def plan_changes(
    voice: Voice,
    rows: Span[Context],
    targets: Span[Target],
    style: Style,
    pieces: Span[Piece],
    work: Span[Springs],
) -> None:
    """Sets the pieces' curves and grains. There is at least one, and `work` has as many items."""
    parts = voice.parts
    for index, piece in enumerate(pieces):
        if voice.traits[rows[index // parts].phone].sort == VOWEL:
            _approach_target(voice, rows[index // parts], targets[index // parts], piece)
    smooth_curve(voice, pieces, True, work)
    smooth_curve(voice, pieces, False, work)
    _fade_cut_edges(voice, pieces[0], pieces[len(pieces) - 1])
    for phone, row in enumerate(rows):
        if phone and row.previous == SILENCE:
            _catch_breath(pieces[phone * parts - 1], pieces[phone * parts])
        _count_grains(voice, row, targets[phone].duration, style, pieces[phone * parts :][:parts])
