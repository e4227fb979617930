"""Restores what averaging took from the pitch templates: range, prominence and sentence tunes."""

from shengyun.core.formats.voice.layout import CITATION_ROWS, POINTS
from shengyun.core.formats.voice.records import Voice
from shengyun.core.phonology.phones import TAIL_TONE, VOWEL
from shengyun.core.phonology.phrase import EXCLAMATION, QUESTION, QUESTION_WORD
from shengyun.core.prosody.context import Context
from shengyun.core.prosody.targets import Target
from shengyun.native.kernel import Record, Span, array_of, kernel


class RoleProsody(Record):
    """How a syllable's role changes its pitch and its speed."""

    expansion: float  # the share that is added to its distance from the voice's register
    lift: float  # semitones
    tilt: float  # semitones against declination: off at the phrase's start, on at its end
    pace: float  # a factor on speed


ROLE_PROSODY = array_of(
    RoleProsody,
    (
        RoleProsody(0.05, 0.0, 0.0, 1.0),  # PLAIN
        RoleProsody(-0.15, -0.5, 0.0, 1.0),  # FUNCTION_WORD
        RoleProsody(0.2, 0.3, 0.0, 1.0),  # CONTENT
        RoleProsody(0.25, 0.6, 0.0, 1.0),  # STRESSED
        RoleProsody(0.3, 0.8, 0.0, 0.95),  # QUESTION_WORD
        RoleProsody(0.2, 0.3, 0.8, 0.88),  # DIGIT
        RoleProsody(0.15, 1.0, 0.0, 0.92),  # LIST_ITEM_END
    ),
)
EARLY_EXPANSION = 0.1  # a phrase starts with a wider pitch range than it ends with
EXCLAMATION_EXPANSION, EXCLAMATION_LIFT = 0.15, 0.5
# In semitones. A question rises towards its end, but sinks after a question word.
QUESTION_LIFT, AFTER_QUESTION_WORD = 0.8, -0.5
LOW_SHARE = 0.3  # the share of an expansion that applies below the register, to avoid creak
FAST_RANGE_CUT = 0.22  # pitch that sweeps a wide range very fast blurs the harmonics
PITCH_CEILING = 9.0  # semitones above the register, where raising the pitch has faded to nothing


@kernel
def role_prosody(row: Context) -> RoleProsody:
    """Returns the changes of pitch and speed for the role of a phone's syllable."""
    return ROLE_PROSODY[min(row.role, len(ROLE_PROSODY) - 1)]


@kernel
def register_of(voice: Voice) -> float:
    """Returns the middle of a voice's pitch range, in semitones above BASE_HERTZ."""
    return voice.templates[len(voice.templates) - CITATION_ROWS].contour[0]


@kernel
def _reshape(target: Target, register: float, expansion: float, lift: float) -> None:
    """Expands a contour about the register, and raises it by `lift` semitones."""
    for point in range(POINTS):
        above = target.contour[point] - register
        headroom = min(max(2 - 2 * above / PITCH_CEILING, 0.0), 1.0)
        change = lift + above * expansion * (1.0 if above > 0 else LOW_SHARE)
        target.contour[point] += change * (headroom if change > 0 else 1.0)


@kernel
def apply_prominence(voice: Voice, rows: Span[Context], targets: Span[Target]) -> None:
    """Reshapes each vowel's pitch target by its role, its position and its phrase's ending.

    English and isolated syllables are left alone. The rows may be of several phrases.
    """
    register, after_question_word = register_of(voice), False
    for index, row in enumerate(rows):
        after_question_word = (
            after_question_word and row.from_start > 0
        ) or row.role == QUESTION_WORD
        if voice.traits[row.phone].sort != VOWEL or row.tone > TAIL_TONE or row.phrase_length == 1:
            continue
        role, earliness = role_prosody(row), 1 - row.progress / 3.5  # from 1 to -1
        expansion = role.expansion + EARLY_EXPANSION * earliness
        lift = role.lift - role.tilt * earliness
        if row.ending == EXCLAMATION:
            expansion, lift = expansion + EXCLAMATION_EXPANSION, lift + EXCLAMATION_LIFT
        elif row.ending == QUESTION and not after_question_word:
            lift += QUESTION_LIFT * (1 - earliness) / 2
        elif row.ending == QUESTION and row.role != QUESTION_WORD and row.to_end:
            lift += AFTER_QUESTION_WORD
        _reshape(targets[index], register, expansion, lift)


@kernel
def narrow_pitch_range(voice: Voice, time_compression: float, targets: Span[Target]) -> None:
    """Shrinks the pitch range about the register, for fast speech. Each tone keeps its shape.

    `time_compression` is from 0, which changes nothing, to 1.
    """
    register = register_of(voice)
    for target in targets:
        for point in range(POINTS):
            target.contour[point] -= (
                FAST_RANGE_CUT * time_compression * (target.contour[point] - register)
            )
