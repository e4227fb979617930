"""Turns a phrase into phones, and gives each its context."""

from shengyun.core.api.status import BAD_ARGUMENT
from shengyun.core.formats.voice.records import Voice
from shengyun.core.formats.voice.rows import Traits
from shengyun.core.phonology import phones, sounds
from shengyun.core.phonology.phones import CODA, ERHUA_TAIL, SILENCE, TAIL_TONE
from shengyun.core.phonology.phrase import LEXICAL_WORD, Phrase
from shengyun.core.prosody.context import (
    MAX_BREAK_DISTANCE,
    MAX_CONTEXT_WORD_LENGTH,
    MAX_EDGE_DISTANCE,
    NO_BREAK,
    PAUSE_BREAK,
    PHRASE_BREAK,
    PROSODIC_WORD_BREAK,
    WORD_ALONE,
    WORD_FINAL,
    WORD_INITIAL,
    WORD_MEDIAL,
    Context,
)
from shengyun.native.kernel import Record, Span, array_of, borrowed, clear, kernel, local, u8, view


class SyllableParts(Record):
    """A Mandarin syllable as phone numbers. `initial` is SILENCE if there is none."""

    initial: u8
    final: u8
    tone: u8
    has_tail: bool


# Indexed by a syllable's code without its tone. A suffix 儿 with nothing to join is said as "er".
_SYLLABLE_PARTS = array_of(
    SyllableParts,
    (
        SyllableParts(*phones.parse(f"{body + tail if body in phones.syllables() else 'er'}1"))
        for body in sounds.BODIES
        for tail in ("", "r")
    ),
)
# The tone for each value of an English phone's stress bits. A syllable with no vowel is unstressed.
_STRESS_TONES = array_of(
    u8, (phones.UNSTRESSED, phones.UNSTRESSED, phones.PRIMARY, phones.SECONDARY)
)
_WEAK_AH, _AX, _LAST_PHONE = sounds.phone_code("AH0"), phones.PHONE_ID["AX"], len(phones.PHONES) - 1


class LabelState(Record):
    """The state of the forward pass that labels a phrase.

    The r of erhua is added like a syllable of its own, but is counted with the one before it.
    """

    voice: Voice = borrowed()
    rows: Span[Context]
    last: int  # the first row of the previous syllable
    first: int  # the first row of the syllable that is being added
    end: int  # the number of phones so far, which may exceed the rows
    syllable: int
    role: int
    level: int  # the strength of the break before the syllable
    tone_before: int
    tone_two_before: int
    syllable_count: int  # spoken syllables so far
    in_word: int  # syllables since the start of the prosodic word
    in_phrase: int  # syllables since the start of the prosodic phrase


@kernel
def _add_phone(state: LabelState, phone: int) -> None:
    """Appends a phone in the voice's own numbering. One that does not fit is only counted."""
    if state.end < len(state.rows):
        state.rows[state.end].phone = state.voice.numbers[phone]
    state.end += 1


@kernel
def _end_syllable(state: LabelState, onset: int, tone: int) -> None:
    """Fills in the left context of the syllable just added, and the right context of the last.

    `onset` is the number of its phones that come before the vowel.
    """
    rows, first, vowel = state.rows, state.first, state.first + onset
    if not first < state.end <= len(rows):
        return
    if tone != TAIL_TONE:
        state.level = state.level if first else PAUSE_BREAK
        state.syllable_count += 1
        state.in_word = 0 if state.level >= PROSODIC_WORD_BREAK else state.in_word + 1
        state.in_phrase = 0 if state.level >= PHRASE_BREAK else state.in_phrase + 1
        rows[first].to_end = 1  # marks a syllable's start, until `_label_backwards`
    for row in rows[state.last : first]:
        row.after, row.tone_after = rows[first].phone, tone
    initial = rows[vowel - 1].phone if onset else SILENCE
    for at in range(first, state.end):
        row = rows[at]
        if at:
            row.previous, rows[at - 1].next = rows[at - 1].phone, row.phone
        row.partner = initial if at == vowel else rows[vowel].phone
        row.before, row.tone = rows[first].previous, CODA if at > vowel else tone
        row.tone_before, row.tone_two_before = state.tone_before, state.tone_two_before
        row.initial_manner = state.voice.traits[initial].manner
        row.syllable, row.break_before = min(state.syllable, 255), state.level
        row.from_start, row.role = min(state.syllable_count - 1, MAX_EDGE_DISTANCE), state.role
        row.from_break = min(state.in_phrase, MAX_BREAK_DISTANCE)
        row.word_length = min(
            state.in_word, MAX_CONTEXT_WORD_LENGTH
        )  # the backward pass adds the rest
    state.tone_before, state.tone_two_before = tone, state.tone_before
    state.last, state.first = first, state.end


@kernel
def _add_mandarin(state: LabelState, code: int) -> None:
    """Adds the initial, the final and any erhua of a syllable's code."""
    parts = _SYLLABLE_PARTS[min(code // sounds.ERHUA, len(_SYLLABLE_PARTS) - 1)]
    if parts.initial:
        _add_phone(state, parts.initial)
    _add_phone(state, parts.final)
    _end_syllable(
        state, parts.initial != SILENCE, min(code & sounds.TONE_MASK, phones.NEUTRAL_TONE)
    )
    if parts.has_tail:
        _add_phone(state, ERHUA_TAIL)
        _end_syllable(state, 0, TAIL_TONE)


@kernel
def _add_english(state: LabelState, word: Span[u8]) -> None:
    """Adds an English word's phones, a syllable at a time."""
    onset = stress = 0
    for at in range(len(word) + 1):
        if at == len(word) or word[at] == sounds.SYLLABLE_BREAK:
            _end_syllable(state, onset, _STRESS_TONES[stress])
            onset, stress, state.level = 0, 0, NO_BREAK
            continue
        if word[at] & sounds.STRESS_MASK and not stress:
            onset, stress = state.end - state.first, word[at] // sounds.UNSTRESSED_BITS
        phone = min((word[at] & sounds.ENGLISH_MASK) + sounds.ENGLISH_OFFSET, _LAST_PHONE)
        _add_phone(state, _AX if word[at] == _WEAK_AH else phone)


@kernel
def _label_backwards(
    rows: Span[Context], syllable_count: int, ending: int, continues: bool
) -> None:
    """Fills in the columns that depend on what follows, such as the distance to a break."""
    to_end, in_word, in_phrase, level = 0, 0, 0, PAUSE_BREAK
    for at in range(len(rows) - 1, -1, -1):
        row = rows[at]
        starts_syllable = row.to_end
        if row.word_length:
            row.word_position = WORD_MEDIAL if in_word else WORD_FINAL
        else:
            row.word_position = WORD_INITIAL if in_word else WORD_ALONE
        row.word_length = min(row.word_length + in_word + 1, MAX_CONTEXT_WORD_LENGTH)
        row.to_end, row.phrase_length = (
            min(to_end, MAX_EDGE_DISTANCE),
            min(syllable_count, MAX_EDGE_DISTANCE),
        )
        row.to_break, row.break_after = min(in_phrase, MAX_BREAK_DISTANCE), level
        row.progress, row.continues = 8 * (syllable_count - 1 - to_end) // syllable_count, continues
        row.ending, row.last_ending = ending, 0 if to_end else ending + 1
        if starts_syllable:
            level, to_end = row.break_before, to_end + 1
            in_word = 0 if level >= PROSODIC_WORD_BREAK else in_word + 1
            in_phrase = 0 if level >= PHRASE_BREAK else in_phrase + 1


@kernel
def describe_phrase(voice: Voice, phrase: Phrase, continues: bool, rows: Span[Context]) -> int:
    """Fills a context row for each phone. Returns their number, or BAD_ARGUMENT if too many.

    `continues` is true if the phrase is not the first of its sentence.
    """
    state = local(LabelState)
    clear(state)
    clear(rows)
    state.voice, state.rows = voice, rows
    for index, syllable in enumerate(phrase.syllables):
        state.syllable, state.role = index, syllable.role
        if voice.english and syllable.is_english:
            if syllable.english_count:
                _add_english(state, phrase.english[syllable.english_at :][: syllable.english_count])
        else:
            _add_mandarin(state, syllable.surface)
        state.level = max(syllable.boundary - LEXICAL_WORD, NO_BREAK)
    if state.end > len(rows):
        return BAD_ARGUMENT
    _label_backwards(rows[: state.end], state.syllable_count, phrase.ending, continues)
    return state.end


@kernel
def describe_for_any_voice(
    english: bool, phrase: Phrase, continues: bool, rows: Span[Context]
) -> int:
    """Does what `describe_phrase` does, with no pack: phones are numbered as in `phones.py`."""
    voice = local(Voice)
    voice.english, voice.traits = english, view(phones.PHONE_TRAITS, Traits)
    for phone in range(len(voice.numbers)):
        voice.numbers[phone] = phone
    return describe_phrase(voice, phrase, continues, rows)
