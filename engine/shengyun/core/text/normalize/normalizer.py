"""Turns a block into normalized cells: Chinese characters, Latin words, punctuation, markers."""

from shengyun.core.api.markers import MARKUP_NONE
from shengyun.core.formats.language import grammar
from shengyun.core.formats.language.file import Language
from shengyun.core.text.english.language_detection import mark_english
from shengyun.core.text.input import cells as shapes
from shengyun.core.text.input.cells import (
    ENGLISH,
    INLINE_READING,
    SAY_AS,
    SAY_AS_KINDS,
    USER_WORD,
    Block,
    Cell,
)
from shengyun.core.text.input.input_buffer import Intake, due_markers
from shengyun.core.text.input.markup.inline_readings import (
    lock_inline_readings,
    reading_length,
    say_inline_reading,
)
from shengyun.core.text.input.markup.marks import silence_marks
from shengyun.core.text.lexicon.lookup import (
    LONGEST_GIVEN,
    UserLexicon,
    lock_user_words,
    user_word_cells,
)
from shengyun.core.text.mandarin.segmentation import mark_words
from shengyun.core.text.normalize.cleanup import tidy
from shengyun.core.text.normalize.grammar.backtracking import find_hook
from shengyun.core.text.normalize.grammar.scoring import Contest, choose
from shengyun.core.text.normalize.grammar.state import FAILED, Matcher, matcher_in
from shengyun.core.text.normalize.grammar.verbalizer import Writer, say
from shengyun.native.kernel import Record, Span, array_of, copy, i32, kernel, local, room, u8

_KINDS = len(SAY_AS_KINDS)
_HOOKS = array_of(
    i32, (grammar.hook_hash(f"{s}_{kind}") for s in ("chinese", "english") for kind in SAY_AS_KINDS)
)


class Spoken(Record):
    """The latest batch of normalized cells, and how far the block has been normalized."""

    cells: Span[Cell] = room(LONGEST_GIVEN)
    count: int
    at: int  # the index of the block's next cell
    said: int  # how much is already written of a reading there that needs several batches
    marker: int  # the index of the input buffer's next pending marker


@kernel
def prepare_block(language: Language, user: UserLexicon, intake: Intake, scratch: Span[u8]) -> None:
    """Prepares the block that has been cut for `normalize_next`.

    It strips markup, protects the user's words, cleans up, and marks the English stretches and the
    Chinese words. A block of only Chinese and punctuation needs just the user's words.
    """
    block, needs_patterns = intake.block, False
    for at in range(block.first, block.count):
        block.cells[at].place = at
        needs_patterns |= block.cells[at].shape not in (shapes.HAN, shapes.PUNCTUATION)
    if needs_patterns and intake.markup != MARKUP_NONE:
        lock_inline_readings(language, block, scratch)
        silence_marks(language, user, intake.markup, block, scratch)
    lock_user_words(user, block)
    if needs_patterns:
        tidy(language, block, scratch)
        mark_english(language, block)
        mark_words(language.lexicon, block.cells[: block.count], scratch)


@kernel
def stage_of(cell: Cell) -> int:
    """Returns the grammar stage that normalizes a cell: Chinese or English."""
    return grammar.ENGLISH if cell.flags & ENGLISH else grammar.CHINESE


@kernel
def is_for_patterns(cell: Cell) -> bool:
    """Returns whether the grammar decides how a cell is said: a digit, a letter or a symbol."""
    return cell.shape in (shapes.DIGIT, shapes.LETTER, shapes.SYMBOL)


@kernel
def _say(matcher: Matcher, pattern: int, limit: int, whole: bool, spoken: Spoken) -> bool:
    """Writes the next batch of a pattern's words, and returns whether the pattern matches.

    The position in the block advances only after the last batch.
    """
    writer = local(Writer)
    writer.room, writer.count = spoken.cells, -spoken.said
    writer.in_english = matcher.cells[spoken.at].flags & ENGLISH != 0
    end = say(matcher, pattern, spoken.at, limit, whole, writer)
    spoken.count = min(max(writer.count, 0), len(spoken.cells))
    if writer.count > len(spoken.cells):
        spoken.said += spoken.count
    elif end != FAILED:
        spoken.at, spoken.said = end, 0
    return end != FAILED


@kernel
def _say_as_marked(
    language: Language, cells: Span[Cell], spoken: Spoken, scratch: Span[u8]
) -> None:
    """Verbalizes a say-as stretch. If it does not fit its kind, it is left to be read as usual."""
    first, end = cells[spoken.at], spoken.at
    while end < len(cells) and cells[end].flags & SAY_AS:
        end += 1
    hook = _HOOKS[first.tag % _KINDS + _KINDS * (first.flags & ENGLISH != 0)]
    matcher = matcher_in(scratch, language.grammar, cells)
    if not _say(matcher, find_hook(language.grammar, hook), end, True, spoken):
        for cell in cells[spoken.at : end]:
            cell.flags &= ~SAY_AS
        mark_words(language.lexicon, cells, scratch)


@kernel
def _skip(cells: Span[Cell], spoken: Spoken) -> None:
    """Writes one SKIPPED cell for a symbol, or for a run of cells of one shape.

    A run of unspeakable words includes the spaces between them.
    """
    skipped, shape = spoken.cells[0], cells[spoken.at].shape
    copy(cells[spoken.at], skipped)
    for at in range(spoken.at, spoken.at + 1 if shape == shapes.SYMBOL else len(cells)):
        if cells[at].shape == shape:
            skipped.end, spoken.at = cells[at].end, at + 1
        elif shape != shapes.FOREIGN or cells[at].shape != shapes.SPACE:
            break
    skipped.shape, spoken.count = shapes.SKIPPED, 1


@kernel
def _say_by_patterns(
    language: Language, cells: Span[Cell], spoken: Spoken, scratch: Span[u8]
) -> None:
    """Verbalizes the best proposal at the current cell, or skips the cell if none matches."""
    matcher, contest = matcher_in(scratch, language.grammar, cells), local(Contest)
    best = choose(matcher, stage_of(cells[spoken.at]), spoken.at, contest, False)
    chosen = language.grammar.proposals[contest.candidates[best].proposal if best >= 0 else -1]
    if not _say(matcher, chosen.pattern, len(cells), False, spoken):
        _skip(cells, spoken)


@kernel
def start_spoken(spoken: Spoken, block: Block) -> None:
    """Moves to the start of a prepared block."""
    spoken.count, spoken.at, spoken.said, spoken.marker = 0, block.first, 0, 0


@kernel
def say_next(
    language: Language, user: UserLexicon, intake: Intake, spoken: Spoken, scratch: Span[u8]
) -> bool:
    """Replaces `normalized.cells` with the block's next batch, which may be empty.

    Returns False at the end of the block.
    """
    cells, markers = intake.block.cells[: intake.block.count], due_markers(intake)
    spoken.count, is_over = 0, spoken.at == len(cells)
    while spoken.marker < len(markers) and (
        is_over or intake.places[spoken.marker] <= cells[spoken.at].place
    ):
        copy(markers[spoken.marker], spoken.cells[spoken.count])
        spoken.marker, spoken.count = spoken.marker + 1, spoken.count + 1
    if spoken.count or is_over:
        return spoken.count > 0
    cell = cells[spoken.at]
    if cell.flags & USER_WORD:
        spoken.count = user_word_cells(user, cell, spoken.cells)
    elif cell.flags & INLINE_READING:
        whole = cells[spoken.at : spoken.at + reading_length(cells[spoken.at :])]
        spoken.count, spoken.said = say_inline_reading(
            language, whole, spoken.said, spoken.cells, scratch
        )
        spoken.at += 0 if spoken.said else len(whole)
    elif cell.flags & SAY_AS:
        _say_as_marked(language, cells, spoken, scratch)
    elif is_for_patterns(cell):
        _say_by_patterns(language, cells, spoken, scratch)
    elif cell.shape == shapes.FOREIGN:
        _skip(cells, spoken)
    else:
        copy(cell, spoken.cells[0])
        spoken.cells[0].flags = 0
        spoken.at, spoken.count = spoken.at + 1, cell.shape != shapes.BOUNDARY
    return True
