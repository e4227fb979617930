"""Reads text without speaking it, and answers Python's other questions about a language."""

from shengyun.core.api import input_options
from shengyun.core.api.handles import ANALYSIS_TAG
from shengyun.core.formats.language.file import Language
from shengyun.core.phonology.phrase import Summary, Syllable
from shengyun.core.text.clause.analyzer import (
    CLAUSE_SCRATCH_BYTES,
    ClauseAnalyzer,
    has_clause,
    phrase_clause,
    pronounce_clause,
    take_phrase,
)
from shengyun.core.text.clause.positions import MAX_POSITIONS
from shengyun.core.text.english.syllabification import ReadingBuffer, start_reading
from shengyun.core.text.frontend import Frontend, feed_clauses, read_phrase, start_frontend
from shengyun.core.text.lexicon.index_builder import open_index
from shengyun.core.text.lexicon.lookup import UserLexicon
from shengyun.core.text.lexicon.parse_errors import ParseError
from shengyun.core.text.lexicon.reading_parser import add_reading
from shengyun.core.text.normalize.trace import trace_block
from shengyun.core.text.normalize.trace_records import TraceEntry
from shengyun.native.kernel import (
    Record,
    Span,
    copy,
    i32,
    kernel,
    local,
    room,
    size_of,
    u8,
    u16,
)

_MAX_TRANSCRIPT = 4096  # characters of a clause's transcript


class Analysis(Record):
    """A front end with memory of its own and a transcript. It is fed as a stream is."""

    frontend: Frontend
    scratch: Span[u8] = room(CLAUSE_SCRATCH_BYTES)
    transcript: Span[i32] = room(_MAX_TRANSCRIPT)
    syllables: Span[Syllable] = room(MAX_POSITIONS)


@kernel
def grammar_notes(language: Language, notes: Span[u8], first_cues: Span[i32]) -> int:
    """Copies the grammar's notes and first cues, if they fit. Returns its proposals' count."""
    copy(language.grammar.notes[: len(notes)], notes)
    for at, proposal in enumerate(language.grammar.proposals[: len(first_cues)]):
        first_cues[at] = proposal.first_cue
    return len(language.grammar.proposals)


@kernel
def parse_reading(
    language: Language, text: Span[u8], alphabet: int, sounds: Span[u16], error: ParseError
) -> int:
    """Parses pinyin or ARPAbet into sounds. Returns their number, or 0 after an error."""
    reading = start_reading(sounds, local(ReadingBuffer))
    return reading.count if add_reading(language, text, alphabet, reading, error) else 0


@kernel
def index_used(index: Span[u8]) -> int:
    """Returns how many bytes of a lexicon's index are in use."""
    return open_index(index, local(UserLexicon))


@kernel
def index_entries(index: Span[u8]) -> int:
    """Returns the offset, in bytes, at which the entries of a lexicon's index start."""
    user = local(UserLexicon)
    open_index(index, user)
    return len(index) - 2 * len(user.entries)


@kernel
def analysis_size() -> int:
    """Returns the bytes that an analysis needs."""
    return size_of(Analysis)


@kernel
def start_analysis(analysis: Analysis, language: Language, index: Span[u8]) -> None:
    """Readies an analysis, with the index of a user's lexicon unless that is empty."""
    start_frontend(analysis.frontend, language, input_options.CODE_POINTS, analysis.transcript)
    analysis.frontend.tag = ANALYSIS_TAG
    if len(index):
        open_index(index, analysis.frontend.user)


@kernel
def next_trace(analysis: Analysis, everywhere: bool, entries: Span[TraceEntry]) -> int:
    """Traces the patterns that fit the next block. Returns a count, or -1 for no block."""
    return trace_block(analysis.frontend, everywhere, entries, analysis.scratch)


@kernel
def _sum_up(analyzer: ClauseAnalyzer, summary: Summary) -> None:
    copy(analyzer.phrase, summary.phrase)
    summary.notes, summary.shown = analyzer.notes, analyzer.shown


@kernel
def next_summary(analysis: Analysis, summary: Summary) -> bool:
    """Describes the next phrase, until the next call. Returns False if that takes more text."""
    has_phrase = read_phrase(analysis.frontend, analysis.scratch)
    _sum_up(analysis.frontend.analyzer, summary)
    return has_phrase


@kernel
def next_clause(analysis: Analysis) -> int:
    """Finds the next clause's words and readings. Returns its length, or -1 for no clause."""
    frontend = analysis.frontend
    while not has_clause(frontend.language, frontend.analyzer, analysis.scratch):
        if not feed_clauses(frontend, analysis.scratch):
            return -1
    return pronounce_clause(frontend.language, frontend.user, frontend.analyzer, analysis.scratch)


@kernel
def finish_clause(analysis: Analysis, summary: Summary) -> None:
    """Makes one phrase of all that `next_clause` gave."""
    phrase_clause(analysis.frontend.language, analysis.frontend.analyzer, False, analysis.scratch)
    take_phrase(analysis.frontend.language.lexicon, analysis.frontend.analyzer, analysis.syllables)
    _sum_up(analysis.frontend.analyzer, summary)
