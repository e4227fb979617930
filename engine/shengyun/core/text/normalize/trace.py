"""Tells which patterns fit a block and how each scores, for people and for training."""

from shengyun.core.text.frontend import Reader, has_block
from shengyun.core.text.input.cells import HAN, PAUSE, SAY_AS, Cell
from shengyun.core.text.input.input_buffer import next_block
from shengyun.core.text.normalize.grammar.scoring import Candidate, Contest, choose
from shengyun.core.text.normalize.grammar.state import Matcher, matcher_in
from shengyun.core.text.normalize.grammar.verbalizer import Writer, say
from shengyun.core.text.normalize.normalizer import is_for_patterns, prepare_block, stage_of
from shengyun.core.text.normalize.trace_records import MOST_SAID, Reason
from shengyun.native.kernel import Span, clear, copy, kernel, local, u8


@kernel
def _place(cells: Span[Cell], at: int, end: int, reason: Reason) -> None:
    clear(reason)
    reason.first, reason.after, reason.proposal = at, end, -1
    reason.start, reason.end = cells[at].start, cells[end - 1].end


@kernel
def _describe(
    matcher: Matcher, at: int, candidate: Candidate, room: Span[Cell], reason: Reason
) -> None:
    _place(matcher.cells, at, candidate.end, reason)
    reason.proposal, reason.score = candidate.proposal, candidate.score
    copy(candidate.cues, reason.cues)
    writer = local(Writer)
    writer.room, writer.count, writer.in_english = room, 0, True
    pattern = matcher.grammar.proposals[candidate.proposal].pattern
    say(matcher, pattern, at, len(matcher.cells), False, writer)
    reason.said_count = min(writer.count, MOST_SAID)
    for place, cell in enumerate(room[: reason.said_count]):
        reason.said[place] = ord(",") if cell.shape == PAUSE else cell.code


@kernel
def explain_block(
    reader: Reader, everywhere: bool, reasons: Span[Reason], scratch: Span[u8]
) -> int:
    """Traces the next block, in place of `read_phrase`. Returns a count, or -1 for no block.

    With `everywhere` it tries the places inside a winner too, and tells of the other characters.
    """
    block, contest, count = reader.intake.block, local(Contest), 0
    if not has_block(reader):
        return -1
    prepare_block(reader.language, reader.user, reader.intake, scratch)
    cells, at = block.cells[: block.count], block.first
    matcher = matcher_in(scratch, reader.language.grammar, cells)
    while at < len(cells) and count + len(contest.candidates) <= len(reasons):
        cell, best, contest.count = cells[at], -1, 0
        if is_for_patterns(cell) and not cell.flags & SAY_AS:
            best = choose(matcher, stage_of(cell), at, contest, True)
        for place, candidate in enumerate(contest.candidates[: contest.count]):
            _describe(matcher, at, candidate, reader.spoken.cells, reasons[count])
            reasons[count].has_won, count = place == best, count + 1
        if everywhere and best < 0:
            _place(cells, at, at + 1, reasons[count])
            reasons[count].said[0], reasons[count].said_count = cell.code, cell.shape == HAN
            count += 1
        at = at + 1 if everywhere or best < 0 else contest.candidates[best].end
    next_block(reader.intake)
    return count
