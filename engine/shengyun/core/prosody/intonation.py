"""Restores what averaging took from the pitch templates: range, prominence and sentence tunes."""

from shengyun.core.formats.voice.layout import CITATION_ROWS, POINTS
from shengyun.core.formats.voice.records import Voice
from shengyun.core.phonology.phones import TAIL_TONE, VOWEL
from shengyun.core.phonology.phrase import ASKING, EXCLAMATION, QUESTION
from shengyun.core.prosody.context import Context
from shengyun.core.prosody.targets import Target
from shengyun.native.kernel import Record, Span, array_of, kernel


class Manner(Record):
    """How a syllable's role changes its pitch and its speed."""

    widening: float  # the share that is added to its distance from the voice's register
    lift: float  # semitones
    steadiness: float  # semitones against declination: off at the phrase's start, on at its end
    pace: float  # a factor on speed


MANNERS = array_of(
    Manner,
    (
        Manner(0.05, 0.0, 0.0, 1.0),  # PLAIN
        Manner(-0.15, -0.5, 0.0, 1.0),  # FUNCTION_WORD
        Manner(0.2, 0.3, 0.0, 1.0),  # CONTENT
        Manner(0.25, 0.6, 0.0, 1.0),  # STRESSED
        Manner(0.3, 0.8, 0.0, 0.95),  # QUESTION_WORD
        Manner(0.2, 0.3, 0.8, 0.88),  # DIGIT
        Manner(0.15, 1.0, 0.0, 0.92),  # LIST_ITEM_END
    ),
)
EARLY_WIDENING = 0.1  # a phrase starts with a wider pitch range than it ends with
EXCLAIMED_WIDENING, EXCLAIMED_LIFT = 0.15, 0.5
# In semitones. A question rises towards its end, but sinks after a question word.
QUESTION_LIFT, AFTER_ASKING = 0.8, -0.5
LOW_SHARE = 0.3  # the share of an expansion that applies below the register, to avoid creak
HASTY_NARROWING = 0.22  # pitch that sweeps a wide range very fast blurs the harmonics
CEILING = 9.0  # semitones above the register, where raising the pitch has faded to nothing


@kernel
def manner_of(row: Context) -> Manner:
    """Returns the changes of pitch and speed for the role of a phone's syllable."""
    return MANNERS[min(row.role, len(MANNERS) - 1)]


@kernel
def register_of(voice: Voice) -> float:
    """Returns the middle of a voice's pitch range, in semitones above BASE_HERTZ."""
    return voice.templates[len(voice.templates) - CITATION_ROWS].contour[0]


@kernel
def _reshape(target: Target, register: float, widening: float, lift: float) -> None:
    """Expands a contour about the register, and raises it by `lift` semitones."""
    for point in range(POINTS):
        above = target.contour[point] - register
        headroom = min(max(2 - 2 * above / CEILING, 0.0), 1.0)
        change = lift + above * widening * (1.0 if above > 0 else LOW_SHARE)
        target.contour[point] += change * (headroom if change > 0 else 1.0)


@kernel
def enliven(voice: Voice, rows: Span[Context], targets: Span[Target]) -> None:
    """Reshapes each vowel's pitch target by its role, its position and its phrase's ending.

    English and isolated syllables are left alone. The rows may be of several phrases.
    """
    register, was_asked = register_of(voice), False
    for index, row in enumerate(rows):
        was_asked = (was_asked and row.from_start > 0) or row.role == ASKING
        if voice.traits[row.phone].sort != VOWEL or row.tone > TAIL_TONE or row.phrase_length == 1:
            continue
        manner, earliness = manner_of(row), 1 - row.progress / 3.5  # from 1 to -1
        widening = manner.widening + EARLY_WIDENING * earliness
        lift = manner.lift - manner.steadiness * earliness
        if row.ending == EXCLAMATION:
            widening, lift = widening + EXCLAIMED_WIDENING, lift + EXCLAIMED_LIFT
        elif row.ending == QUESTION and not was_asked:
            lift += QUESTION_LIFT * (1 - earliness) / 2
        elif row.ending == QUESTION and row.role != ASKING and row.to_end:
            lift += AFTER_ASKING
        _reshape(targets[index], register, widening, lift)


@kernel
def narrow(voice: Voice, haste: float, targets: Span[Target]) -> None:
    """Shrinks the pitch range about the register, for fast speech. Each tone keeps its shape.

    `time_compression` is from 0, which changes nothing, to 1.
    """
    register = register_of(voice)
    for target in targets:
        for point in range(POINTS):
            target.contour[point] -= HASTY_NARROWING * haste * (target.contour[point] - register)
