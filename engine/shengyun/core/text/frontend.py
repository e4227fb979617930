"""The whole text side: UTF-8 and markers go in, and phrases come out.

start_reader(reader, language, unit, transcript)
push_text(reader, ...), push_marker, push_reading, flush_text   # each takes what it can
while read_phrase(reader, scratch): reader.clauses.phrase ...   # which makes room for more
"""

from shengyun.core.formats.language.file import Language
from shengyun.core.text.clause.analyzer import (
    Clauses,
    add_cells,
    end_text,
    next_phrase,
    start_clauses,
)
from shengyun.core.text.input.input_buffer import Intake, next_block, start_intake
from shengyun.core.text.input.markup.streaming import is_inside_markup, state_markup
from shengyun.core.text.input.scanner import (
    flush_intake,
    place_next,
    take_marker,
    take_reading,
    take_text,
)
from shengyun.core.text.lexicon.index_builder import open_index
from shengyun.core.text.lexicon.lookup import UserLexicon
from shengyun.core.text.normalize.normalizer import Spoken, prepare_block, say_next, start_spoken
from shengyun.native.kernel import Record, Span, borrowed, clear, f32, i32, kernel, u8, u16


class Reader(Record):
    language: Language = borrowed()
    user: UserLexicon
    intake: Intake
    is_prepared: bool  # the intake's block
    spoken: Spoken
    taken: int  # of the spoken cells, by the clauses
    clauses: Clauses


@kernel
def start_reader(reader: Reader, language: Language, unit: int, transcript: Span[i32]) -> None:
    """`unit` is what offsets count, of `markers.py`. `transcript` may be empty."""
    clear(reader.user)
    reader.language, reader.is_prepared, reader.spoken.count, reader.taken = language, False, 0, 0
    start_intake(reader.intake, language, unit)
    start_clauses(reader.clauses, transcript)


@kernel
def feed_clauses(reader: Reader, scratch: Span[u8]) -> bool:
    """Until they may have a phrase. False if that takes more text."""
    language, intake, spoken = reader.language, reader.intake, reader.spoken
    while True:
        cells = spoken.cells[reader.taken : spoken.count]
        reader.taken += add_cells(language, reader.clauses, cells, scratch)
        if reader.taken < spoken.count:
            return True
        if not intake.is_cut:
            return False
        if not reader.is_prepared:
            prepare_block(language, reader.user, intake, scratch)
            start_spoken(spoken, intake.block)
        reader.taken = 0
        reader.is_prepared = say_next(language, reader.user, intake, spoken, scratch)
        if not reader.is_prepared:
            if intake.is_flushed:
                end_text(reader.clauses)
            next_block(intake)
            return True


@kernel
def read_phrase(reader: Reader, scratch: Span[u8]) -> bool:
    """Whether there is another in `reader.clauses`. `scratch` is as `clauses.py` asks."""
    while not next_phrase(reader.language, reader.user, reader.clauses, scratch):
        if not feed_clauses(reader, scratch):
            return False
    return True


@kernel
def use_index(reader: Reader, index: Span[u8]) -> None:
    open_index(index, reader.user)


@kernel
def push_text(reader: Reader, text: Span[u8], start: int) -> int:
    """From the byte `start` on. Gives how many were taken, or BAD_TEXT."""
    return take_text(reader.intake, text[min(max(start, 0), len(text)) :])


@kernel
def place_text(reader: Reader, start: int, end: int) -> None:
    place_next(reader.intake, start, end)


@kernel
def push_marker(
    reader: Reader, kind: int, number: int, amount: Span[f32], start: int, end: int
) -> int:
    """The amount is in memory, since platforms differ in how they pass a float."""
    return take_marker(reader.intake, kind, number, amount[0], start, end)


@kernel
def push_reading(reader: Reader, shown: Span[i32], sounds: Span[u16], start: int, end: int) -> int:
    return take_reading(reader.intake, shown, sounds, start, end)


@kernel
def flush_text(reader: Reader) -> int:
    """Ends the text for now, as a line's end does. Gives 1, or 0 if phrases must be taken first."""
    return flush_intake(reader.intake, True)


@kernel
def flush_mid_line(reader: Reader) -> int:
    """Does the same, but what follows goes on from this text, whose cues it still sees."""
    return flush_intake(reader.intake, False)


@kernel
def awaits_markup(reader: Reader) -> bool:
    """Tells whether the text so far ends inside markup, which a flush would spoil."""
    return is_inside_markup(reader.intake)


@kernel
def use_markup(reader: Reader, markup: int) -> None:
    """States the format, as `markers.py` numbers it, of the text that follows."""
    state_markup(reader.intake, markup)
