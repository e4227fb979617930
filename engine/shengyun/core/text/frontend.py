"""The front end: text and controls go into its input buffer, and phrases come out."""

from shengyun.core.formats.language.file import Language
from shengyun.core.phonology.phrase import COMMA
from shengyun.core.text.clause.analyzer import (
    Clauses,
    add_cells,
    end_text,
    next_phrase,
    start_clauses,
)
from shengyun.core.text.clause.clause_buffer import UNDECIDED
from shengyun.core.text.input.input_buffer import Intake, next_block, start_intake
from shengyun.core.text.input.scanner import flush_intake
from shengyun.core.text.lexicon.lookup import UserLexicon
from shengyun.core.text.normalize.normalizer import Spoken, prepare_block, say_next, start_spoken
from shengyun.native.kernel import Record, Span, borrowed, clear, copy, i32, kernel, local, u8


class Reader(Record):
    """Holds the state of every stage from bytes to phrases."""

    tag: int  # tells the header's functions that this memory is open, and as what
    is_mid_line: bool  # this line has had a partial flush
    owes_flush: bool  # the caller has flushed, but a block must be read first
    language: Language = borrowed()
    user: UserLexicon
    intake: Intake
    is_prepared: bool  # the intake's block
    spoken: Spoken
    taken: int  # of the spoken cells, by the clauses
    clauses: Clauses


@kernel
def start_reader(reader: Reader, language: Language, unit: int, transcript: Span[i32]) -> None:
    """Readies a front end whose offsets count `unit`. `transcript` may be empty."""
    clear(reader.user)
    reader.owes_flush = reader.is_mid_line = False
    reader.language, reader.is_prepared, reader.spoken.count, reader.taken = language, False, 0, 0
    start_intake(reader.intake, language, unit)
    start_clauses(reader.clauses, transcript)


@kernel
def drop_text(reader: Reader) -> None:
    """Forgets all text and controls, but keeps the user's lexicon and the text's format."""
    user, markup = local(UserLexicon), reader.intake.markup
    copy(reader.user, user)
    start_reader(reader, reader.language, reader.intake.unit, reader.clauses.clause.transcript)
    copy(user, reader.user)
    reader.intake.markup = markup


@kernel
def has_block(reader: Reader) -> bool:
    """Returns whether a block is ready to be read. It makes one if a flush is owed."""
    if reader.owes_flush and not reader.intake.is_cut:
        flush_intake(reader.intake, True)
        reader.owes_flush = False
    return reader.intake.is_cut


@kernel
def feed_clauses(reader: Reader, scratch: Span[u8]) -> bool:
    """Normalizes text until there may be a phrase. Returns False if that takes more text."""
    language, intake, spoken = reader.language, reader.intake, reader.spoken
    while True:
        cells = spoken.cells[reader.taken : spoken.count]
        reader.taken += add_cells(language, reader.clauses, cells, scratch)
        if reader.taken < spoken.count:
            return True
        if not has_block(reader):
            return False
        if not reader.is_prepared:
            prepare_block(language, reader.user, intake, scratch)
            start_spoken(spoken, intake.block)
        reader.taken = 0
        reader.is_prepared = say_next(language, reader.user, intake, spoken, scratch)
        if not reader.is_prepared:
            if intake.is_flushed:
                reader.is_mid_line, clause = not intake.ends_line, reader.clauses.clause
                if reader.is_mid_line and clause.ending == UNDECIDED and clause.pause >= 0:
                    clause.ending = COMMA  # It would be so if the next word had already come.
                end_text(reader.clauses)
            next_block(intake)
            return True


@kernel
def read_phrase(reader: Reader, scratch: Span[u8]) -> bool:
    """Reads up to the end of the next phrase. Returns False if that takes more text."""
    while not next_phrase(reader.language, reader.user, reader.clauses, scratch):
        if not feed_clauses(reader, scratch):
            return False
    return True
