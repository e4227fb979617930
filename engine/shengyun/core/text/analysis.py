"""Reads text without speaking it, and answers Python's other questions about a language."""

from shengyun.core.api import markers
from shengyun.core.api.handles import ANALYSIS_TAG
from shengyun.core.formats.language.file import Language
from shengyun.core.phonology.phrase import Summary, Syllable
from shengyun.core.text.clause.analyzer import (
    SCRATCH_BYTES,
    Clauses,
    has_clause,
    phrase_clause,
    pronounce_clause,
    take_phrase,
)
from shengyun.core.text.clause.positions import WINDOW
from shengyun.core.text.english.syllabification import Reading, reading_in
from shengyun.core.text.frontend import Reader, feed_clauses, read_phrase, start_reader
from shengyun.core.text.lexicon.index_builder import open_index
from shengyun.core.text.lexicon.lookup import UserLexicon
from shengyun.core.text.lexicon.parse_errors import Fault
from shengyun.core.text.lexicon.reading_parser import add_reading
from shengyun.core.text.normalize.trace import explain_block
from shengyun.core.text.normalize.trace_records import Reason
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

_MOST_SHOWN = 4096  # characters of a clause's transcript


class Desk(Record):
    """A front end with memory of its own and a transcript. It is fed as a stream is."""

    reader: Reader
    scratch: Span[u8] = room(SCRATCH_BYTES)
    transcript: Span[i32] = room(_MOST_SHOWN)
    syllables: Span[Syllable] = room(WINDOW)


@kernel
def grammar_notes(language: Language, notes: Span[u8], first_cues: Span[i32]) -> int:
    """Copies the grammar's notes and first cues, if they fit. Returns its proposals' count."""
    copy(language.grammar.notes[: len(notes)], notes)
    for at, proposal in enumerate(language.grammar.proposals[: len(first_cues)]):
        first_cues[at] = proposal.first_cue
    return len(language.grammar.proposals)


@kernel
def parse_reading(
    language: Language, text: Span[u8], alphabet: int, sounds: Span[u16], fault: Fault
) -> int:
    """Parses pinyin or ARPAbet into sounds. Returns their number, or 0 after an error."""
    reading = reading_in(sounds, local(Reading))
    return reading.count if add_reading(language, text, alphabet, reading, fault) else 0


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
def desk_size() -> int:
    """Returns the bytes that an analysis needs."""
    return size_of(Desk)


@kernel
def start_desk(desk: Desk, language: Language, index: Span[u8]) -> None:
    """Readies an analysis, with the index of a user's lexicon unless that is empty."""
    start_reader(desk.reader, language, markers.CODE_POINTS, desk.transcript)
    desk.reader.tag = ANALYSIS_TAG
    if len(index):
        open_index(index, desk.reader.user)


@kernel
def next_reasons(desk: Desk, everywhere: bool, reasons: Span[Reason]) -> int:
    """Traces the patterns that fit the next block. Returns a count, or -1 for no block."""
    return explain_block(desk.reader, everywhere, reasons, desk.scratch)


@kernel
def _sum_up(clauses: Clauses, summary: Summary) -> None:
    copy(clauses.phrase, summary.phrase)
    summary.notes, summary.shown = clauses.notes, clauses.shown


@kernel
def next_summary(desk: Desk, summary: Summary) -> bool:
    """Describes the next phrase, until the next call. Returns False if that takes more text."""
    has_phrase = read_phrase(desk.reader, desk.scratch)
    _sum_up(desk.reader.clauses, summary)
    return has_phrase


@kernel
def next_clause(desk: Desk) -> int:
    """Finds the next clause's words and readings. Returns its length, or -1 for no clause."""
    reader = desk.reader
    while not has_clause(reader.language, reader.clauses, desk.scratch):
        if not feed_clauses(reader, desk.scratch):
            return -1
    return pronounce_clause(reader.language, reader.user, reader.clauses, desk.scratch)


@kernel
def finish_clause(desk: Desk, summary: Summary) -> None:
    """Makes one phrase of all that `next_clause` gave."""
    phrase_clause(desk.reader.language, desk.reader.clauses, False, desk.scratch)
    take_phrase(desk.reader.language.lexicon, desk.reader.clauses, desk.syllables)
    _sum_up(desk.reader.clauses, summary)
