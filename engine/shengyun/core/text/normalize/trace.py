"""Tells which patterns fit a block and how each scores, for people and for training."""

from shengyun.core.text.frontend import Frontend, has_block
from shengyun.core.text.input.cells import HAN, PAUSE, SAY_AS, Cell
from shengyun.core.text.input.input_buffer import next_block
from shengyun.core.text.normalize.grammar.scoring import Candidate, CandidateSet, choose_proposal
from shengyun.core.text.normalize.grammar.state import Matcher, matcher_in
from shengyun.core.text.normalize.grammar.verbalizer import CellWriter, verbalize
from shengyun.core.text.normalize.normalizer import needs_normalizing, prepare_block, stage_of
from shengyun.core.text.normalize.trace_records import MAX_TRACE_CHARACTERS, TraceEntry
from shengyun.native.kernel import Span, clear, copy, kernel, local, u8


@kernel
def _start_entry(cells: Span[Cell], at: int, end: int, entry: TraceEntry) -> None:
    clear(entry)
    entry.first, entry.after, entry.proposal = at, end, -1
    entry.start, entry.end = cells[at].start, cells[end - 1].end


@kernel
def _describe_candidate(
    matcher: Matcher, at: int, candidate: Candidate, room: Span[Cell], entry: TraceEntry
) -> None:
    _start_entry(matcher.cells, at, candidate.end, entry)
    entry.proposal, entry.score = candidate.proposal, candidate.score
    copy(candidate.cues, entry.cues)
    writer = local(CellWriter)
    writer.room, writer.count, writer.in_english = room, 0, True
    pattern = matcher.grammar.proposals[candidate.proposal].pattern
    verbalize(matcher, pattern, at, len(matcher.cells), False, writer)
    entry.said_count = min(writer.count, MAX_TRACE_CHARACTERS)
    for place, cell in enumerate(room[: entry.said_count]):
        entry.said[place] = ord(",") if cell.shape == PAUSE else cell.code


@kernel
def trace_block(
    frontend: Frontend, everywhere: bool, entries: Span[TraceEntry], scratch: Span[u8]
) -> int:
    """Traces the next block, in place of `read_phrase`. Returns a count, or -1 for no block.

    With `everywhere` it tries the places inside a winner too, and tells of the other characters.
    """
    block, candidate_set, count = frontend.input_buffer.block, local(CandidateSet), 0
    if not has_block(frontend):
        return -1
    prepare_block(frontend.language, frontend.user, frontend.input_buffer, scratch)
    cells, at = block.cells[: block.count], block.first
    matcher = matcher_in(scratch, frontend.language.grammar, cells)
    while at < len(cells) and count + len(candidate_set.candidates) <= len(entries):
        cell, best, candidate_set.count = cells[at], -1, 0
        if needs_normalizing(cell) and not cell.flags & SAY_AS:
            best = choose_proposal(matcher, stage_of(cell), at, candidate_set, True)
        for place, candidate in enumerate(candidate_set.candidates[: candidate_set.count]):
            _describe_candidate(matcher, at, candidate, frontend.normalized.cells, entries[count])
            entries[count].has_won, count = place == best, count + 1
        if everywhere and best < 0:
            _start_entry(cells, at, at + 1, entries[count])
            entries[count].said[0], entries[count].said_count = cell.code, cell.shape == HAN
            count += 1
        at = at + 1 if everywhere or best < 0 else candidate_set.candidates[best].end
    next_block(frontend.input_buffer)
    return count
