"""Predicts pitch and level from templates, and duration from the z-score tree."""

from shengyun.core.formats.voice.layout import CITATION_ROWS, POINTS, Z_SCALE
from shengyun.core.formats.voice.records import Voice
from shengyun.core.formats.voice.rows import Template
from shengyun.core.phonology.phones import PRIMARY, SILENCE, TAIL_TONE, UNSTRESSED, VOWEL
from shengyun.core.prosody.context import Context, columns_of, walk_tree
from shengyun.native.kernel import Record, Span, array_of, clear, f32, kernel, room, u8

MIN_PHONE_SECONDS, MAX_PHONE_SECONDS = 0.015, 0.8  # the limits of a phone's duration, in seconds
# The least seconds for the final of an isolated syllable with its decay, by tone; and the share of
# that which it gets before erhua.
CITATION_SECONDS, ERHUA_SHARE = array_of(f32, (0, 0.38, 0.40, 0.48, 0.33, 0.22)), 0.7
MIN_STRESSED_SECONDS = (
    0.15  # seconds; beside full Mandarin syllables a shorter one sounds swallowed
)


class Target(Record):
    """The pitch, level and duration that are wanted of a phone. A consonant has only a duration."""

    contour: Span[f32] = room(POINTS)  # semitones above BASE_HERTZ
    level: float  # decibels
    duration: float  # samples


@kernel
def _add_template(template: Template, target: Target) -> None:
    for point in range(POINTS):
        target.contour[point] += template.contour[point]
    target.level += template.level


@kernel
def _add_tables(voice: Voice, columns: Span[u8], target: Target) -> None:
    """Adds to a target the template that a context selects from each of the voice's tables."""
    first = 0
    for table in voice.tables:
        index, size = 0, 1
        for axis in table.axes:
            index = index * axis.extent + min(columns[axis.column], axis.extent - 1)
            size *= axis.extent
        _add_template(voice.templates[first + index], target)
        first += size


@kernel
def predict_targets(voice: Voice, rows: Span[Context], targets: Span[Target]) -> None:
    """Fills a target for each context row.

    The duration is the phone's mean, plus its deviation times the tree's z-score. A vowel's pitch
    and level are a sum of templates or, in an isolated syllable, its tone's citation template.
    """
    for index, row in enumerate(rows):
        target, columns, usual = targets[index], columns_of(rows, index), voice.durations[row.phone]
        clear(target)
        score = walk_tree(voice.duration_tree, 0, columns, 0).value / Z_SCALE
        duration = usual.mean + score * usual.deviation
        if voice.traits[row.phone].sort == VOWEL:
            if row.phrase_length == 1 and row.tone < TAIL_TONE:
                citations = voice.templates[len(voice.templates) - CITATION_ROWS :]
                _add_template(citations[row.tone], target)
                share = ERHUA_SHARE if row.tone_after == TAIL_TONE else 1.0
                duration = max(duration, share * CITATION_SECONDS[row.tone] * voice.rate)
            else:
                _add_tables(voice, columns, target)
        target.duration = min(
            max(duration, MIN_PHONE_SECONDS * voice.rate), MAX_PHONE_SECONDS * voice.rate
        )


@kernel
def fit_english_words(voice: Voice, rows: Span[Context], targets: Span[Target]) -> None:
    """Adjusts the contexts and durations of English words inside a Chinese sentence.

    A vowel that begins one starts as after a pause, or it would seem to gain a consonant. A vowel
    with primary stress lasts at least MIN_STRESSED_SECONDS.
    """
    in_chinese = False
    for index, row in enumerate(rows):
        follows_chinese = 0 < row.tone_before < UNSTRESSED
        in_chinese = (in_chinese and row.tone_before > 0) or follows_chinese
        if row.tone < UNSTRESSED or voice.traits[row.phone].sort != VOWEL:
            continue
        if follows_chinese and row.partner == SILENCE:
            row.previous = SILENCE
        if row.tone == PRIMARY and (in_chinese or 0 < row.tone_after < UNSTRESSED):
            targets[index].duration = max(
                targets[index].duration, MIN_STRESSED_SECONDS * voice.rate
            )
