"""Turns a phrase into phones, and gives each its context."""

from shengyun.core.api.status import BAD_ARGUMENT
from shengyun.core.formats.voice.records import Voice
from shengyun.core.formats.voice.rows import Traits
from shengyun.core.phonology import phones, sounds
from shengyun.core.phonology.phones import CODA, ERHUA_TAIL, SILENCE, TAIL_TONE
from shengyun.core.phonology.phrase import WORD, Phrase
from shengyun.core.prosody.context import (
    ALONE,
    FIRST,
    FURTHEST_BREAK,
    FURTHEST_EDGE,
    LAST,
    LONGEST_WORD,
    MIDDLE,
    NO_BREAK,
    PAUSE_BREAK,
    PHRASE_BREAK,
    WORD_BREAK,
    Context,
)
from shengyun.native.kernel import Record, Span, array_of, borrowed, clear, kernel, local, u8, view


class Parts(Record):
    """A Mandarin syllable as phone numbers. `initial` is SILENCE if there is none."""

    initial: u8
    final: u8
    tone: u8
    has_tail: bool


# Indexed by a syllable's code without its tone. A suffix 儿 with nothing to join is said as "er".
_PARTS = array_of(
    Parts,
    (
        Parts(*phones.parse(f"{body + tail if body in phones.syllables() else 'er'}1"))
        for body in sounds.BODIES
        for tail in ("", "r")
    ),
)
# The tone for each value of an English phone's stress bits. A syllable with no vowel is unstressed.
_STRESSES = array_of(u8, (phones.UNSTRESSED, phones.UNSTRESSED, phones.PRIMARY, phones.SECONDARY))
_WEAK_AH, _AX, _LAST_PHONE = sounds.phone_code("AH0"), phones.PHONE_ID["AX"], len(phones.PHONES) - 1


class Progress(Record):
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
    beats: int  # spoken syllables so far
    in_word: int  # syllables since the start of the prosodic word
    in_phrase: int  # syllables since the start of the prosodic phrase


@kernel
def _add_phone(so_far: Progress, phone: int) -> None:
    """Appends a phone in the voice's own numbering. One that does not fit is only counted."""
    if so_far.end < len(so_far.rows):
        so_far.rows[so_far.end].phone = so_far.voice.numbers[phone]
    so_far.end += 1


@kernel
def _end_beat(so_far: Progress, onset: int, tone: int) -> None:
    """Fills in the left context of the syllable just added, and the right context of the last.

    `onset` is the number of its phones that come before the vowel.
    """
    rows, first, vowel = so_far.rows, so_far.first, so_far.first + onset
    if not first < so_far.end <= len(rows):
        return
    if tone != TAIL_TONE:
        so_far.level = so_far.level if first else PAUSE_BREAK
        so_far.beats += 1
        so_far.in_word = 0 if so_far.level >= WORD_BREAK else so_far.in_word + 1
        so_far.in_phrase = 0 if so_far.level >= PHRASE_BREAK else so_far.in_phrase + 1
        rows[first].to_end = 1  # marks a syllable's start, until `_label_backwards`
    for row in rows[so_far.last : first]:
        row.after, row.tone_after = rows[first].phone, tone
    initial = rows[vowel - 1].phone if onset else SILENCE
    for at in range(first, so_far.end):
        row = rows[at]
        if at:
            row.previous, rows[at - 1].next = rows[at - 1].phone, row.phone
        row.partner = initial if at == vowel else rows[vowel].phone
        row.before, row.tone = rows[first].previous, CODA if at > vowel else tone
        row.tone_before, row.tone_two_before = so_far.tone_before, so_far.tone_two_before
        row.initial_manner = so_far.voice.traits[initial].manner
        row.syllable, row.break_before = min(so_far.syllable, 255), so_far.level
        row.from_start, row.role = min(so_far.beats - 1, FURTHEST_EDGE), so_far.role
        row.from_break = min(so_far.in_phrase, FURTHEST_BREAK)
        row.word_length = min(so_far.in_word, LONGEST_WORD)  # the backward pass adds the rest
    so_far.tone_before, so_far.tone_two_before = tone, so_far.tone_before
    so_far.last, so_far.first = first, so_far.end


@kernel
def _add_mandarin(so_far: Progress, code: int) -> None:
    """Adds the initial, the final and any erhua of a syllable's code."""
    parts = _PARTS[min(code // sounds.ERHUA, len(_PARTS) - 1)]
    if parts.initial:
        _add_phone(so_far, parts.initial)
    _add_phone(so_far, parts.final)
    _end_beat(so_far, parts.initial != SILENCE, min(code & sounds.TONE_MASK, phones.NEUTRAL_TONE))
    if parts.has_tail:
        _add_phone(so_far, ERHUA_TAIL)
        _end_beat(so_far, 0, TAIL_TONE)


@kernel
def _add_english(so_far: Progress, word: Span[u8]) -> None:
    """Adds an English word's phones, a syllable at a time."""
    onset = stress = 0
    for at in range(len(word) + 1):
        if at == len(word) or word[at] == sounds.SYLLABLE_BREAK:
            _end_beat(so_far, onset, _STRESSES[stress])
            onset, stress, so_far.level = 0, 0, NO_BREAK
            continue
        if word[at] & sounds.STRESS_MASK and not stress:
            onset, stress = so_far.end - so_far.first, word[at] // sounds.UNSTRESSED
        phone = min((word[at] & sounds.ENGLISH_MASK) + sounds.ENGLISH_OFFSET, _LAST_PHONE)
        _add_phone(so_far, _AX if word[at] == _WEAK_AH else phone)


@kernel
def _count_backwards(rows: Span[Context], beats: int, ending: int, continues: bool) -> None:
    """Fills in the columns that depend on what follows, such as the distance to a break."""
    to_end, in_word, in_phrase, level = 0, 0, 0, PAUSE_BREAK
    for at in range(len(rows) - 1, -1, -1):
        row = rows[at]
        starts_syllable = row.to_end
        if row.word_length:
            row.word_position = MIDDLE if in_word else LAST
        else:
            row.word_position = FIRST if in_word else ALONE
        row.word_length = min(row.word_length + in_word + 1, LONGEST_WORD)
        row.to_end, row.phrase_length = min(to_end, FURTHEST_EDGE), min(beats, FURTHEST_EDGE)
        row.to_break, row.break_after = min(in_phrase, FURTHEST_BREAK), level
        row.progress, row.continues = 8 * (beats - 1 - to_end) // beats, continues
        row.ending, row.last_ending = ending, 0 if to_end else ending + 1
        if starts_syllable:
            level, to_end = row.break_before, to_end + 1
            in_word = 0 if level >= WORD_BREAK else in_word + 1
            in_phrase = 0 if level >= PHRASE_BREAK else in_phrase + 1


@kernel
def describe_phrase(voice: Voice, phrase: Phrase, continues: bool, rows: Span[Context]) -> int:
    """Fills a context row for each phone. Returns their number, or BAD_ARGUMENT if too many.

    `continues` is true if the phrase is not the first of its sentence.
    """
    so_far = local(Progress)
    clear(so_far)
    clear(rows)
    so_far.voice, so_far.rows = voice, rows
    for index, syllable in enumerate(phrase.syllables):
        so_far.syllable, so_far.role = index, syllable.role
        if voice.english and syllable.is_english:
            if syllable.english_count:
                _add_english(
                    so_far, phrase.english[syllable.english_at :][: syllable.english_count]
                )
        else:
            _add_mandarin(so_far, syllable.surface)
        so_far.level = max(syllable.boundary - WORD, NO_BREAK)
    if so_far.end > len(rows):
        return BAD_ARGUMENT
    _count_backwards(rows[: so_far.end], so_far.beats, phrase.ending, continues)
    return so_far.end


@kernel
def describe_for_any_voice(
    english: bool, phrase: Phrase, continues: bool, rows: Span[Context]
) -> int:
    """Does what `describe_phrase` does, with no pack: phones are numbered as in `phones.py`."""
    voice = local(Voice)
    voice.english, voice.traits = english, view(phones.TRAITS, Traits)
    for phone in range(len(voice.numbers)):
        voice.numbers[phone] = phone
    return describe_phrase(voice, phrase, continues, rows)
