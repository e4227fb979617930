"""Decides how many grains each unit gets. Fast speech shortens stop bursts less than the rest."""

from shengyun.core.formats.voice.layout import FIRST_HALF, UNVOICED_STEP
from shengyun.core.formats.voice.records import Voice
from shengyun.core.maths import exp, log
from shengyun.core.phonology.phones import STOP, UNSTRESSED
from shengyun.core.phonology.phrase import Style
from shengyun.core.prosody.context import Context
from shengyun.core.prosody.intonation import manner_of
from shengyun.core.prosody.targets import Target
from shengyun.core.selection.selected_units import Piece, heard_marks, piece_marks
from shengyun.core.synthesis.contours import SEMITONE, spoken_period
from shengyun.native.kernel import Record, Span, kernel

LONE_TOLERANCE = 0.15  # the duration tolerance of an isolated syllable, whose whole tone must fit
ENGLISH_PACE = 0.9  # English is said more slowly, since it is foreign to the listener
MOST_GRAINS = 4096.0  # in one unit
RELEASE_GIVE = 0.8  # a stop's burst tells more than its closure, or a vowel
FULL_HASTE = 3.0  # the speed at which `time_compression` reaches 1
ROUNDS = 5  # iterations of Newton's method


class Timing(Record):
    """The lengths that decide one unit's number of grains."""

    grain: float  # the mean samples from one grain to the next, at the new pitch
    length: float  # the unit's samples at speed 1
    give: float  # how readily it is shortened


@kernel
def haste_at(speed: float) -> float:
    """Returns how far fast speech's adjustments apply: 0 up to speed 1, rising linearly to 1."""
    return min(max((speed - 1) / (FULL_HASTE - 1), 0.0), 1.0)


@kernel
def _time_phone(
    voice: Voice,
    row: Context,
    duration: float,
    pitch: float,
    pieces: Span[Piece],
    timings: Span[Timing],
) -> None:
    """Fills the timings of one phone's units, for a target in samples and a shift in semitones.

    The phone keeps its recorded length, unless that is outside the tolerance of the target.
    """
    total = 0.0
    for number, piece in enumerate(pieces):
        voiced = unvoiced = 0.0
        for index, mark in enumerate(piece_marks(voice, piece)):
            if mark:
                voiced += spoken_period(voice.units[piece.unit], piece, index, mark)
            else:
                unvoiced += UNVOICED_STEP
        marks = voice.units[piece.unit].mark_count
        timings[number].grain = (voiced * exp(-pitch * SEMITONE) + unvoiced) / marks
        timings[number].length, total = voiced + unvoiced, total + voiced + unvoiced
    tolerance = voice.tuning.duration_tolerance
    tolerance = min(tolerance, LONE_TOLERANCE) if row.phrase_length == 1 else tolerance
    wanted = min(max(total, duration / (1 + tolerance)), duration * (1 + 2 * tolerance))
    wanted /= voice.tuning.pace * (ENGLISH_PACE if row.tone >= UNSTRESSED else manner_of(row).pace)
    is_stop = voice.traits[row.phone].sort == STOP
    for number, piece in enumerate(pieces):
        is_release = is_stop and voice.units[piece.unit].part != FIRST_HALF
        timings[number].length *= wanted / total
        timings[number].give = RELEASE_GIVE if is_release else 1.0


@kernel
def _hurry(voice: Voice, speed: float, pieces: Span[Piece], timings: Span[Timing]) -> float:
    """Cuts the units' faint edges in fast speech. Returns the phrase's samples at this speed."""
    total = 0.0
    for index, piece in enumerate(pieces):
        piece.haste, total = haste_at(speed), total + timings[index].length
        _, heard = heard_marks(voice, piece)
        timings[index].length *= heard / voice.units[piece.unit].mark_count
    return total / speed


@kernel
def _pressure(timings: Span[Timing], time: float) -> float:
    """Returns the pressure that fits the units into `time` samples, by Newton's method.

    Each unit shrinks by the factor exp(-pressure * elasticity).
    """
    pressure = 0.0
    for _ in range(ROUNDS):
        total = slope = 0.0
        for timing in timings:
            length = timing.length * exp(-pressure * timing.give)
            total, slope = total + length, slope + length * timing.give
        pressure += log(total / time) * total / slope
    return pressure


@kernel
def count_grains(
    voice: Voice,
    rows: Span[Context],
    targets: Span[Target],
    style: Style,
    spare: float,
    pieces: Span[Piece],
    timings: Span[Timing],
) -> None:
    """Sets each unit's number of grains, and so its duration, and its `time_compression`.

    `timings` is scratch space, with an item for each unit. `saved_seconds` is the time that shorter
    pauses have saved, which the speech may use.
    """
    parts, is_fast = voice.parts, style.speed > 1
    for phone, row in enumerate(rows):
        own, duration = pieces[phone * parts :][:parts], targets[phone].duration
        _time_phone(voice, row, duration, style.pitch, own, timings[phone * parts :])
    due = _hurry(voice, style.speed, pieces, timings) + spare * voice.rate
    pressure = max(_pressure(timings, due), 0.0) if is_fast else 0.0
    owed = 0.0  # samples that rounding has left over
    for index, timing in enumerate(timings):
        owed += timing.length * (exp(-pressure * timing.give) if is_fast else 1 / style.speed)
        pieces[index].grains = int(min(max(owed / timing.grain + 0.5, 1.0), MOST_GRAINS))
        owed = min(owed - pieces[index].grains * timing.grain, timing.grain)
