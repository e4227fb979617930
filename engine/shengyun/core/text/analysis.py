"""Reads text without speaking it, and answers Python's other questions about a language."""

from shengyun.core.api import markers
from shengyun.core.formats.language.file import Language, open_language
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
    view,
)

_MOST_SHOWN = 4096  # characters of a clause's transcript


class Desk(Record):
    """A reader with memory of its own, for text that is not to be spoken."""

    reader: Reader
    scratch: Span[u8] = room(SCRATCH_BYTES)
    transcript: Span[i32] = room(_MOST_SHOWN)
    syllables: Span[Syllable] = room(WINDOW)


@kernel
def language_size() -> int:
    return size_of(Language)


@kernel
def load_language(file: Span[u8], record: Span[u8]) -> int:
    return open_language(file, view(record, Language))


@kernel
def grammar_notes(language: Language, notes: Span[u8], first_cues: Span[i32]) -> int:
    """Copies as much of both as fits. Gives the number of proposals."""
    copy(language.grammar.notes[: len(notes)], notes)
    for at, proposal in enumerate(language.grammar.proposals[: len(first_cues)]):
        first_cues[at] = proposal.first_cue
    return len(language.grammar.proposals)


@kernel
def parse_reading(
    language: Language, text: Span[u8], alphabet: int, sounds: Span[u16], fault: Fault
) -> int:
    """Gives the number of sounds, or 0 and a fault."""
    reading = reading_in(sounds, local(Reading))
    return reading.count if add_reading(language, text, alphabet, reading, fault) else 0


@kernel
def index_used(index: Span[u8]) -> int:
    return open_index(index, local(UserLexicon))


@kernel
def index_entries(index: Span[u8]) -> int:
    """The byte at which they start."""
    user = local(UserLexicon)
    open_index(index, user)
    return len(index) - 2 * len(user.entries)


@kernel
def desk_size() -> int:
    return size_of(Desk)


@kernel
def start_desk(desk: Desk, language: Language) -> None:
    start_reader(desk.reader, language, markers.CODE_POINTS, desk.transcript)


@kernel
def next_reasons(desk: Desk, everywhere: bool, reasons: Span[Reason]) -> int:
    return explain_block(desk.reader, everywhere, reasons, desk.scratch)


@kernel
def _sum_up(clauses: Clauses, summary: Summary) -> None:
    copy(clauses.phrase, summary.phrase)
    summary.notes, summary.shown = clauses.notes, clauses.shown


@kernel
def next_summary(desk: Desk, summary: Summary) -> bool:
    """Of the next phrase, if there is one. Its spans hold until the next call of any kind."""
    has_phrase = read_phrase(desk.reader, desk.scratch)
    _sum_up(desk.reader.clauses, summary)
    return has_phrase


@kernel
def next_clause(desk: Desk) -> int:
    """Finds its words and readings, and gives its length; or -1 if that takes more text."""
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
