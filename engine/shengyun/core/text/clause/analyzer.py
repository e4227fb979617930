"""Turns normalized cells into phrases. How the cells are batched makes no difference.

Call `next_phrase` until it returns False, then `add_cells` or `end_text`, and so on. A clause is
analysed when the next one begins, so that it gets all its punctuation, or at a new line.
"""

from shengyun.core.formats.language.file import Language
from shengyun.core.formats.language.lexicon import Lexicon
from shengyun.core.phonology.phrase import (
    BREATH,
    LISTED,
    MOST_SYLLABLES,
    USUAL_PAUSE,
    Note,
    Phrase,
    Syllable,
)
from shengyun.core.text.clause.clause_buffer import (
    CLOSED,
    FULL,
    GATHERING,
    PRODUCED_HAN,
    WRITTEN_HAN,
    Clause,
    add_position,
    add_silent,
    close_all,
    drop_front,
    join_token,
    make_way,
    show,
    start_clause,
)
from shengyun.core.text.clause.latin_run import Run, continues_run, is_spelled, release_run
from shengyun.core.text.clause.phrase_builder import gather_notes, gather_syllables
from shengyun.core.text.clause.positions import ENDS_BREATH, WINDOW, Position
from shengyun.core.text.input.cells import BEGINS, HAN, PRODUCED, Cell
from shengyun.core.text.lexicon.lookup import UserLexicon
from shengyun.core.text.mandarin.polyphones import MOST_BEFORE, settle_polyphones
from shengyun.core.text.mandarin.pronounce import (
    find_words,
    release_stranded_tails,
    weaken_doubled_verbs,
)
from shengyun.core.text.mandarin.sandhi import apply_third_tone, apply_yi_bu
from shengyun.core.text.mandarin.segmentation import character_number
from shengyun.core.text.mandarin.verse import mark_verse
from shengyun.core.text.phrasing.breaks import Junction, predict_breaks
from shengyun.core.text.phrasing.english import phrase_english
from shengyun.core.text.phrasing.pauses import best_split, break_likely_breaths, place_pauses
from shengyun.core.text.phrasing.questions import true_ending
from shengyun.native.kernel import (
    Record,
    Span,
    among,
    clear,
    copy,
    i32,
    kernel,
    room,
    size_of,
    u8,
    u16,
    view,
)

SCRATCH_BYTES = 32_768  # 8-aligned; nothing in it lasts from one call to the next
_NOT_YET = -1


class Clauses(Record):
    """Gathers normalized cells into a clause, analyses it, and hands it out phrase by phrase.

    After `next_phrase`, `phrase`, `notes` and `shown` are valid until the next call of any kind.
    """

    phrase: Phrase
    notes: Span[Note]
    shown: Span[i32]  # the phrase's transcript, which may go on after its last syllable's share
    syllables: Span[Syllable] = room(MOST_SYLLABLES)
    clause: Clause
    run: Run
    before: Span[u16] = room(MOST_BEFORE)  # the preceding text, as embedding rows
    leaning: int  # how much the sentence so far favours verse, from `mark_verse`
    before_count: int
    length: int  # positions in the clause that is being handed out, or _NOT_YET
    done: int  # how many of those have been handed out; one more after the last phrase
    is_ending: bool  # `end_text` was called, and some text may still be held
    continues_word: bool  # the phrase begins inside the last word of the one before
    has_spoken: bool  # a syllable has been handed out since the last flush
    spoken_end: int  # the source offset where the last such syllable ends


@kernel
def start_clauses(clauses: Clauses, transcript: Span[i32]) -> None:
    """Empties the analyzer.

    `transcript` is room for a clause's code points, and what does not fit is left out. It may be
    empty.
    """
    clear(clauses)
    start_clause(clauses.clause, transcript)
    clauses.length = _NOT_YET


@kernel
def _add_han(lexicon: Lexicon, clause: Clause, cell: Cell) -> bool:
    """Adds a Chinese character. Returns False if the clause must be handed out first."""
    if not make_way(clause, 1, 0):
        return False
    join_token(
        clause, PRODUCED_HAN if cell.flags & PRODUCED else WRITTEN_HAN, cell.flags & BEGINS != 0
    )
    show(clause, cell.code, clause.shown_count)
    add_position(lexicon, clause, cell.code, cell.start, cell.end).given = cell.sound
    return True


@kernel
def add_cells(language: Language, clauses: Clauses, cells: Span[Cell], scratch: Span[u8]) -> int:
    """Adds normalized cells to the clause, and returns how many it took.

    If that is not all, `next_phrase` has a phrase.
    """
    clause, run = clauses.clause, clauses.run
    for at, cell in enumerate(cells):
        if clause.state != GATHERING:
            return at
        is_held = continues_run(cell) if run.count else is_spelled(cell)
        must_release = run.count == len(run.cells) if is_held else run.count > 0
        if must_release and not release_run(language, run, clause, not is_held, scratch):
            return at
        if is_held:
            if not run.count and not make_way(clause, 0, 0):
                return at
            copy(cell, run.cells[run.count])
            run.count += 1
        elif cell.shape != HAN:
            add_silent(clause, cell)
        elif not _add_han(language.lexicon, clause, cell):
            return at
    return len(cells)


@kernel
def end_text(clauses: Clauses) -> None:
    """Makes `next_phrase` hand out all that is held. More text may follow, in the same style."""
    clauses.is_ending = True


@kernel
def _find_breaks(language: Language, text: Span[Position], scratch: Span[u8]) -> Span[Junction]:
    """Predicts a clause's prosodic boundaries, and returns its junctions, in `scratch`."""
    junctions = view(scratch, Junction)[: len(text)]
    predict_breaks(language.phrasing, text, junctions, scratch[WINDOW * size_of(Junction) :])
    phrase_english(text, junctions)
    return junctions


@kernel
def _row(lexicon: Lexicon, code: int) -> int:
    """Returns a character's row in the polyphone network's embeddings."""
    return lexicon.characters[character_number(lexicon, code)].row


@kernel
def pronounce_clause(
    language: Language, user: UserLexicon, clauses: Clauses, scratch: Span[u8]
) -> int:
    """Finds the words and readings of a closed or full clause. Returns its length in positions.

    A full clause is split at its best break, and only the first part is pronounced.
    """
    clause, lexicon = clauses.clause, language.lexicon
    text, closing = clause.positions[: clause.count], clause.closing
    if clause.state == FULL:
        find_words(lexicon, user, text, scratch)
        text, closing = text[: best_split(lexicon, text, _find_breaks(language, text, scratch))], 0
    find_words(lexicon, user, text, scratch)
    leaning = mark_verse(lexicon, language.polyphones, text, clauses.leaning)
    clauses.leaning = leaning if not closing or among(closing, "，、；,;（）()") else 0
    before, after = clauses.before[: clauses.before_count], _row(lexicon, closing or ord("。"))
    settle_polyphones(lexicon, language.polyphones, text, before, after, scratch)
    weaken_doubled_verbs(lexicon, text)
    recent = text[max(len(text) - (MOST_BEFORE - 1), 0) :]
    for at, position in enumerate(recent):
        clauses.before[at] = lexicon.characters[position.number].row
    clauses.before[len(recent)], clauses.before_count = after, len(recent) + (closing != 0)
    clauses.length, clauses.done = len(text), 0
    return len(text)


@kernel
def phrase_clause(language: Language, clauses: Clauses, breathes: bool, scratch: Span[u8]) -> None:
    """Predicts the breaks of a pronounced clause, and applies tone sandhi.

    Without `with_pauses` the clause stays one phrase, however long it is.
    """
    text = clauses.clause.positions[: clauses.length]
    if len(text):
        release_stranded_tails(text)
        junctions = _find_breaks(language, text, scratch)
        if breathes:
            place_pauses(language.lexicon, text, junctions)
        break_likely_breaths(text, junctions)
        apply_yi_bu(language.lexicon, text)
        apply_third_tone(language.lexicon, text, junctions)


@kernel
def take_phrase(lexicon: Lexicon, clauses: Clauses, syllables: Span[Syllable]) -> None:
    """Builds the next phrase of a clause, after `phrase_clause`.

    It sets the analyzer's `phrase`, `notes` and `shown`, and stores the syllables in `syllables`.
    """
    clause, phrase, start = clauses.clause, clauses.phrase, clauses.done
    text, end = clause.positions[: clauses.length], min(start + 1, clauses.length)
    while end < len(text) and not text[end - 1].flags & ENDS_BREATH:
        end += 1
    closes = end == len(text) and clause.state == CLOSED
    first = text[start - 1].shown_end if start else 0
    count, shown_end = gather_syllables(
        lexicon, text[start:end], clause.transcript, first, syllables
    )
    if closes:
        closing = clause.transcript[text[end - 1].shown_end if end else 0 : clause.shown_closed]
        copy(closing, clause.transcript[shown_end:])
        shown_end += len(closing)
    if closes and count and among(clause.closing, "、､﹑"):
        syllables[count - 1].role = LISTED
    clauses.continues_word = (
        count > 0 and clauses.has_spoken and syllables[0].start - clauses.spoken_end < 0
    )
    if count:
        clauses.has_spoken, clauses.spoken_end = True, syllables[count - 1].end
    phrase.syllables, phrase.english = syllables[:count], clause.english[: clause.english_count]
    phrase.ending = true_ending(lexicon, text, clause.ending) if closes else BREATH
    phrase.pause = clause.pause if closes else USUAL_PAUSE
    copy(clause.style, phrase.style)
    clauses.shown = clause.transcript[first:shown_end]
    clauses.notes = clause.notes[: gather_notes(clause, start, end, end + closes)]
    clauses.done = end + (end == len(text))


@kernel
def has_clause(language: Language, clauses: Clauses, scratch: Span[u8]) -> bool:
    """Drops what has been handed out, and returns whether a closed or full clause is ready."""
    clause = clauses.clause
    copy(clause.notes[len(clauses.notes) : clause.note_count], clause.notes)
    clause.note_count, clauses.notes = clause.note_count - len(clauses.notes), clause.notes[:0]
    if clauses.length != _NOT_YET and clauses.done > clauses.length:
        drop_front(clause, clauses.length)
        clauses.length = _NOT_YET
    if (
        clauses.is_ending
        and clause.state == GATHERING
        and release_run(language, clauses.run, clause, True, scratch)
    ):
        if (
            clause.count
            or clause.note_count
            or clause.silent
            or clause.is_opened
            or clause.pause != USUAL_PAUSE
        ):
            close_all(clause)
        else:
            clauses.is_ending, clauses.before_count, clauses.leaning = False, 0, 0
            clauses.has_spoken = False
    return clause.state != GATHERING


@kernel
def next_phrase(language: Language, user: UserLexicon, clauses: Clauses, scratch: Span[u8]) -> bool:
    """Puts the next phrase in the analyzer, and returns whether there was one.

    If not, more cells are needed, or all the text has been read.
    """
    if not has_clause(language, clauses, scratch):
        return False
    if clauses.length == _NOT_YET:
        pronounce_clause(language, user, clauses, scratch)
        phrase_clause(language, clauses, True, scratch)
    take_phrase(language.lexicon, clauses, clauses.syllables)
    return True
