"""The front end: text and controls go into its input buffer, and phrases come out."""

from shengyun.core.formats.language.file import Language
from shengyun.core.phonology.phrase import COMMA
from shengyun.core.text.clause.analyzer import (
    ClauseAnalyzer,
    add_cells,
    end_text,
    next_phrase,
    start_analyzer,
)
from shengyun.core.text.clause.clause_buffer import NO_ENDING
from shengyun.core.text.input.input_buffer import InputBuffer, next_block, start_input_buffer
from shengyun.core.text.input.scanner import flush_input
from shengyun.core.text.lexicon.lookup import UserLexicon
from shengyun.core.text.normalize.normalizer import (
    NormalizedBatch,
    normalize_next,
    prepare_block,
    start_normalizing,
)
from shengyun.native.kernel import Record, Span, borrowed, clear, copy, i32, kernel, local, u8


class Frontend(Record):
    """Holds the state of every stage from bytes to phrases."""

    tag: int  # tells the header's functions that this memory is open, and as what
    is_mid_line: bool  # this line has had a partial flush
    owes_flush: bool  # the caller has flushed, but a block must be read first
    language: Language = borrowed()
    user: UserLexicon
    input_buffer: InputBuffer
    is_prepared: bool  # the intake's block
    normalized: NormalizedBatch
    taken: int  # of the spoken cells, by the clauses
    analyzer: ClauseAnalyzer


@kernel
def start_frontend(
    frontend: Frontend, language: Language, unit: int, transcript: Span[i32]
) -> None:
    """Readies a front end whose offsets count `unit`. `transcript` may be empty."""
    clear(frontend.user)
    frontend.owes_flush = frontend.is_mid_line = False
    frontend.language, frontend.is_prepared, frontend.normalized.count, frontend.taken = (
        language,
        False,
        0,
        0,
    )
    start_input_buffer(frontend.input_buffer, language, unit)
    start_analyzer(frontend.analyzer, transcript)


@kernel
def drop_text(frontend: Frontend) -> None:
    """Forgets all text and controls, but keeps the user's lexicon and the text's format."""
    user, markup = local(UserLexicon), frontend.input_buffer.markup
    copy(frontend.user, user)
    start_frontend(
        frontend, frontend.language, frontend.input_buffer.unit, frontend.analyzer.clause.transcript
    )
    copy(user, frontend.user)
    frontend.input_buffer.markup = markup


@kernel
def has_block(frontend: Frontend) -> bool:
    """Returns whether a block is ready to be read. It makes one if a flush is owed."""
    if frontend.owes_flush and not frontend.input_buffer.is_cut:
        flush_input(frontend.input_buffer, True)
        frontend.owes_flush = False
    return frontend.input_buffer.is_cut


@kernel
def feed_clauses(frontend: Frontend, scratch: Span[u8]) -> bool:
    """Normalizes text until there may be a phrase. Returns False if that takes more text."""
    language, input_buffer, normalized = (
        frontend.language,
        frontend.input_buffer,
        frontend.normalized,
    )
    while True:
        cells = normalized.cells[frontend.taken : normalized.count]
        frontend.taken += add_cells(language, frontend.analyzer, cells, scratch)
        if frontend.taken < normalized.count:
            return True
        if not has_block(frontend):
            return False
        if not frontend.is_prepared:
            prepare_block(language, frontend.user, input_buffer, scratch)
            start_normalizing(normalized, input_buffer.block)
        frontend.taken = 0
        frontend.is_prepared = normalize_next(
            language, frontend.user, input_buffer, normalized, scratch
        )
        if not frontend.is_prepared:
            if input_buffer.is_flushed:
                frontend.is_mid_line, clause = not input_buffer.ends_line, frontend.analyzer.clause
                if frontend.is_mid_line and clause.ending == NO_ENDING and clause.pause >= 0:
                    clause.ending = COMMA  # It would be so if the next word had already come.
                end_text(frontend.analyzer)
            next_block(input_buffer)
            return True


@kernel
def read_phrase(frontend: Frontend, scratch: Span[u8]) -> bool:
    """Reads up to the end of the next phrase. Returns False if that takes more text."""
    while not next_phrase(frontend.language, frontend.user, frontend.analyzer, scratch):
        if not feed_clauses(frontend, scratch):
            return False
    return True
