"""Buffers a run of Latin words and given readings, and adds each to the clause in its context."""

from shengyun.core.formats.language.file import Language
from shengyun.core.formats.language.lexicon import LATIN_LINK, LATIN_OPENER, Lexicon
from shengyun.core.phonology.sounds import ENGLISH, SYLLABLE_BREAK, WORD_END
from shengyun.core.text.clause.clause_buffer import (
    GATHERING,
    NOT_HAN,
    Clause,
    add_position,
    add_silent,
    join_token,
    make_way,
    show,
)
from shengyun.core.text.clause.positions import (
    AFTER_SPACE,
    BEGINS_WRITTEN,
    CUT,
    IS_ENGLISH,
    JOINED,
    LATIN,
    LINKS_NAMES,
    SPELLED,
    UNCAPITALISED,
    Position,
)
from shengyun.core.text.english.context import MOST_SOUNDS, latin_sounds
from shengyun.core.text.english.transliteration import MOST_STAND_INS, lay_out
from shengyun.core.text.english.words import MOST_LETTERS
from shengyun.core.text.input import cells
from shengyun.core.text.input.cells import BEGINS, LETTER, SHOWN, SOUND, Cell
from shengyun.core.text.input.characters import shape_of
from shengyun.core.text.mandarin.rules import answer
from shengyun.native.kernel import Record, Span, among, copy, kernel, room, size_of, u8, u16, view

_MOST_HELD = 112  # cells
_CONTEXT = 28  # cells that a word in a longer run sees, on each side
_LONGEST_LISTED = 12  # letters, of a word in the rules
_JOINERS = "“”‘’\"'-"


class Run(Record):
    """Adjacent Latin words and given readings, held back so that each can see its neighbours."""

    cells: Span[Cell] = room(_MOST_HELD)
    count: int
    at: int  # the cells before this have gone into clauses
    sounded: int  # how many sounds of the token at `at` have gone into clauses too
    joined: int  # how many positions make up the last word


class _Work(Record):
    """Scratch memory for adding one token to a clause."""

    sounds: Span[u16] = room(max(MOST_SOUNDS, _MOST_HELD))
    stand_ins: Span[u16] = room(MOST_STAND_INS)
    letters: Span[Position] = room(_LONGEST_LISTED)


_WORK_BYTES = size_of(_Work) + 7 & -8  # so that what follows it is aligned


@kernel
def is_spelled(cell: Cell) -> bool:
    """Returns whether a cell is part of a Latin word or of a given reading."""
    return cell.shape in (LETTER, SHOWN, SOUND)


@kernel
def continues_run(cell: Cell) -> bool:
    """Returns whether a cell may join a run that has begun."""
    if cell.shape == cells.PUNCTUATION:
        return among(cell.code, _JOINERS)
    return cell.shape not in (cells.HAN, cells.PAUSE, cells.SKIPPED)


@kernel
def _token_end(held: Span[Cell], start: int) -> int:
    """Returns the end of the token at `start`: a Latin word, a given reading or one other cell."""
    end = start + 1
    while end < len(held) and is_spelled(held[start]):
        before, shape = held[end - 1].shape, held[end].shape
        is_long = shape == LETTER and end - start == MOST_LETTERS
        if not (before == SHOWN and shape == SOUND) and (
            shape != before or held[end].flags & BEGINS or is_long
        ):
            break
        end += 1
    return end


@kernel
def _describe(lexicon: Lexicon, written: Span[Cell], position: Position, work: _Work) -> None:
    """Records on a word's first position what phrasing needs to know of its written form."""
    letters, capitals, small = work.letters[: min(len(written), _LONGEST_LISTED)], 0, 0
    for cell in written:
        capitals += ord("A") <= cell.code <= ord("Z")
        small += ord("a") <= cell.code <= ord("z")
    for at, letter in enumerate(letters):
        letter.plain, letter.offset, letter.size = (
            written[at].code | ord("a") - ord("A"),
            at,
            len(letters),
        )
    is_pronoun = written[0].code == ord("I") and (len(written) == 1 or among(written[1].code, "'’"))
    position.flags |= BEGINS_WRITTEN | UNCAPITALISED * (is_pronoun or (small > 0 and not capitals))
    position.flags |= LINKS_NAMES * (not capitals and answer(lexicon, LATIN_LINK, letters, 0) != 0)
    position.opener = answer(lexicon, LATIN_OPENER, letters, 0)


@kernel
def _add_phones(clause: Clause, word: Span[Position], sounds: Span[u16]) -> None:
    """Stores an English word's phones in the clause, and counts them on its first position."""
    for position in word:
        position.flags, position.syllables = position.flags | IS_ENGLISH, 0
    word[0].syllables = 1
    for sound in sounds:
        if sound != WORD_END:
            clause.english[clause.english_count] = sound - ENGLISH
            clause.english_count += 1
            word[0].english_count += 1
            word[0].syllables += sound == ENGLISH + SYLLABLE_BREAK


@kernel
def _is_by_character(language: Language, written: Span[Cell], sounds: Span[u16]) -> bool:
    """Returns whether a given reading is of Chinese characters, with a syllable for each."""
    if len(written) != len(sounds):
        return False
    for at, cell in enumerate(written):
        if sounds[at] >= ENGLISH or shape_of(language.characters, cell.code) != cells.HAN:
            return False
    return True


@kernel
def _add_sounds(
    language: Language,
    run: Run,
    clause: Clause,
    token: Span[Cell],
    written: Span[Cell],
    sounds: Span[u16],
    work: _Work,
) -> bool:
    """Adds positions for the sounds of a token that are not yet in a clause.

    Returns whether the clause had room for them all.
    """
    by_character = _is_by_character(language, written, sounds)
    while run.sounded < len(sounds):
        at = run.sounded
        used, count = lay_out(language.english, sounds[at:], work.stand_ins)
        if not make_way(clause, count, used):
            return False
        is_spaced = (
            not at and clause.count > 0 and clause.is_spaced and clause.token_kind == NOT_HAN
        )
        join_token(clause, NOT_HAN, not at)
        if is_spaced:
            show(clause, ord(" "), clause.shown_closed)
        for cell in written[at : at + 1] if by_character else written[: 0 if at else len(written)]:
            show(clause, cell.code, clause.shown_count)
        run.joined = run.joined if at and run.joined + count <= MOST_STAND_INS else 0
        first, last = (
            (written[at], written[at]) if by_character else (token[0], token[len(token) - 1])
        )
        for sound in work.stand_ins[:count]:
            code = first.code if by_character else LATIN
            position = add_position(language.lexicon, clause, code, first.start, last.end)
            position.given = sound
            position.flags |= SPELLED | (JOINED if run.joined else CUT)
            run.joined += 1
        word = clause.positions[clause.count - count : clause.count]
        word[0].flags |= AFTER_SPACE * is_spaced
        if not at and len(written):
            _describe(language.lexicon, written, word[0], work)
        if sounds[at] >= ENGLISH:
            _add_phones(clause, word, sounds[at : at + used])
        run.sounded += used
    return True


@kernel
def _add_token(language: Language, run: Run, clause: Clause, end: int, scratch: Span[u8]) -> bool:
    """Pronounces the run's token that ends at `end`, and adds it. Returns whether all of it fit."""
    work, token, count = view(scratch, _Work)[0], run.cells[run.at : end], 0
    if token[0].shape == LETTER:
        held, rest = run.cells[: run.count], scratch[_WORK_BYTES:]
        _, count = latin_sounds(language.english, held, run.at, work.sounds, rest)
    written = token
    for cell in token:
        if cell.shape == SOUND:
            work.sounds[count], written = cell.code, written[: len(written) - 1]
            count += 1
    if not count:  # reported as skipped, unless it is silent anyway
        end_before, token[0].end = token[0].end, token[len(token) - 1].end
        add_silent(clause, token[0])
        token[0].end = end_before
    return _add_sounds(language, run, clause, token, written, work.sounds[:count], work)


@kernel
def release_run(
    language: Language, run: Run, clause: Clause, is_over: bool, scratch: Span[u8]
) -> bool:
    """Moves all of a run that is over into the clause, or enough of a full run to make room.

    Returns whether it is done. If not, the clause must be handed out before the next call.
    """
    held = run.cells[: run.count]
    while run.at < (run.count if is_over else run.count - _CONTEXT):
        end = _token_end(held, run.at)
        if end == run.count and not is_over:  # more of it may come
            if run.at:
                break
            while (
                end > 1
                and held[end - 1].shape == SOUND
                and ENGLISH <= held[end - 1].code != WORD_END
            ):
                end -= 1
        if not _add_token(language, run, clause, end, scratch):
            return False
        run.at, run.sounded = end, 0
        if clause.state != GATHERING:
            return False
    # A run that goes on keeps some of the cells that it has added, as left context.
    first = run.at if is_over else 0
    while first < run.at and (first < run.at - _CONTEXT or not first):
        first = min(_token_end(held, first), run.at)
    copy(held[first:], held)
    run.count, run.at = run.count - first, run.at - first
    return True
