"""Finds the proposals that match at a place in the text, and chooses one by its cues' weights."""

from shengyun.core.formats.language.grammar import MAX_CUES, Proposal
from shengyun.core.text.normalize.grammar.backtracking import pattern_matches, run_pattern
from shengyun.core.text.normalize.grammar.state import (
    FAILED,
    MAX_MATCH_STEPS,
    Match,
    Matcher,
    class_of,
    start_match,
)
from shengyun.native.kernel import Record, Span, kernel, local, room, u8

MAX_MATCHING_PROPOSALS = 16  # more proposals than ever fit one place


class Candidate(Record):
    """A proposal that matches at the current place, with its score."""

    proposal: int  # its index in the grammar
    end: int  # the index of the cell after its match
    score: int  # in units of 1 / CUE_WEIGHT_SCALE
    cues: Span[u8] = room(MAX_CUES // 8)  # a bit for each of its cues that holds


class CandidateSet(Record):
    """All the proposals that match at one place."""

    candidates: Span[Candidate] = room(MAX_MATCHING_PROPOSALS)
    count: int


@kernel
def _score_cues(matcher: Matcher, proposal: Proposal, at: int, candidate: Candidate) -> None:
    """Adds to a candidate's score the weight of each cue that holds, and records those cues."""
    cues = matcher.grammar.cues[proposal.first_cue : proposal.first_cue + proposal.cue_count]
    for number, cue in enumerate(cues[:MAX_CUES]):
        if pattern_matches(matcher, cue.test, at, candidate.end, False):
            candidate.score += cue.weight
            candidate.cues[number // 8] |= 1 << number % 8


@kernel
def _find_candidates(matcher: Matcher, stage: int, at: int, candidate_set: CandidateSet) -> None:
    """Lists the proposals of a stage that match at `at`, each with its base weight."""
    cell, match, limit = matcher.cells[at], local(Match), len(matcher.cells)
    first_class, first_code = class_of(cell), 1 << cell.plain % 31
    candidate_set.count = 0
    for number, proposal in enumerate(matcher.grammar.proposals):
        may_fit = proposal.first_classes & first_class or proposal.first_codes & first_code
        if proposal.stage == stage and may_fit and candidate_set.count < MAX_MATCHING_PROPOSALS:
            start_match(match, at, limit)
            end = run_pattern(matcher, match, proposal.pattern, at, 1, limit, False)
            if end > at:
                candidate = candidate_set.candidates[candidate_set.count]
                candidate.proposal, candidate.end, candidate.score = number, end, proposal.weight
                candidate_set.count += 1


@kernel
def choose_proposal(
    matcher: Matcher, stage: int, at: int, candidate_set: CandidateSet, thorough: bool
) -> int:
    """Finds and scores the proposals that match at `at`. Returns the best one's index, or FAILED.

    The index is in `candidate_set`. Of two with one score the longer wins. A lone proposal's cues
    are scored only if `thorough` is set.
    """
    matcher.steps_left = MAX_MATCH_STEPS
    _find_candidates(matcher, stage, at, candidate_set)
    best = FAILED
    for place, candidate in enumerate(candidate_set.candidates[: candidate_set.count]):
        for byte in range(len(candidate.cues)):
            candidate.cues[byte] = 0
        if candidate_set.count > 1 or thorough:
            matcher.steps_left = MAX_MATCH_STEPS
            _score_cues(matcher, matcher.grammar.proposals[candidate.proposal], at, candidate)
        leader = candidate_set.candidates[max(best, 0)]
        is_longer = candidate.score == leader.score and candidate.end > leader.end
        if best == FAILED or candidate.score > leader.score or is_longer:
            best = place
    return best
