"""Builds a phrase's syllables, notes and transcript from the positions of an analysed clause."""

from shengyun.core.formats.language.lexicon import Lexicon
from shengyun.core.phonology.phrase import PROSODIC_WORD, Note, Syllable
from shengyun.core.phonology.sounds import ERHUA, TAIL
from shengyun.core.text.clause.clause_buffer import Clause, add_note
from shengyun.core.text.clause.positions import IS_ENGLISH, Position
from shengyun.core.text.input.cells import SKIPPED
from shengyun.core.text.mandarin.pronounce import FULL_ER
from shengyun.core.text.mandarin.segmentation import simplified
from shengyun.core.text.phrasing.roles import role_at
from shengyun.native.kernel import Span, copy, i32, kernel, local


@kernel
def _is_syllable(text: Span[Position], at: int) -> bool:
    """Returns whether a position starts a syllable: it has a reading, and is no erhua suffix."""
    return text[at].reading != 0 and not (at and text[at].reading == TAIL)


@kernel
def gather_syllables(
    lexicon: Lexicon,
    text: Span[Position],
    transcript: Span[i32],
    shown_start: int,
    syllables: Span[Syllable],
) -> tuple[int, int]:
    """Fills `syllables` from positions, joining each erhua suffix to the syllable before it.

    Characters with no reading are left out, of the transcript too. Returns the number of syllables,
    and where their transcript, which starts at `shown_start`, now ends.
    """
    count, read, kept = 0, shown_start, shown_start
    for at, position in enumerate(text):
        for code in transcript[read : position.shown_end]:
            transcript[kept] = code
            kept += position.reading != 0 or simplified(lexicon, code) != position.plain
        read = position.shown_end
        if _is_syllable(text, at):
            syllable, is_tail = syllables[count], position.reading == TAIL
            syllable.start, syllable.is_english = position.start, position.flags & IS_ENGLISH != 0
            syllable.role = role_at(text, at)
            syllable.citation = FULL_ER if is_tail else position.reading
            syllable.surface = FULL_ER if is_tail else position.surface
            syllable.english_at, syllable.english_count = (
                position.english_at,
                position.english_count,
            )
            count += 1
        elif position.reading:
            syllables[count - 1].citation |= ERHUA
            syllables[count - 1].surface |= ERHUA
        if position.reading:
            syllables[count - 1].end, syllables[count - 1].boundary = (
                position.end,
                position.boundary,
            )
        if count:
            syllables[count - 1].shown_end = kept - shown_start
    if count:
        syllables[count - 1].boundary = PROSODIC_WORD
    return count, kept


@kernel
def _is_later(note: Note, other: Note) -> bool:
    """Orders notes by the position that they precede, and then by their offsets in the input."""
    return (
        note.start - other.start > 0 if note.before == other.before else note.before > other.before
    )


@kernel
def gather_notes(clause: Clause, start: int, end: int, stop: int) -> int:
    """Moves the notes of a phrase to the front, in their order, and returns their number.

    They are the notes ahead of positions below `stop`, and a new one for each character from
    `start` to `end` that has no reading. Their `before` then counts the phrase's syllables.
    """
    text, moving = clause.positions[start:end], local(Note)
    for at, position in enumerate(text):
        if not position.reading and clause.note_count < len(clause.notes):
            add_note(clause, SKIPPED, position.start, position.end, start + at)
    notes, count = clause.notes[: clause.note_count], 0
    for at in range(len(notes)):
        if notes[at].before < stop:
            copy(notes[at], moving)
            place = at
            while place > count or (place and _is_later(notes[place - 1], moving)):
                copy(notes[place - 1], notes[place])
                place -= 1
            copy(moving, notes[place])
            count += 1
    for note in notes[:count]:
        positions, note.before = note.before - start, 0
        for at in range(positions):
            note.before += _is_syllable(text, at)
    return count
