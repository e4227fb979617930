"""Runs one compiled pattern over cells, going back to its last choice whenever a step fails."""

from shengyun.core.formats.language import grammar as steps
from shengyun.core.formats.language.grammar import MAX_CALLS, Grammar, Step
from shengyun.core.text.input.cells import BEGINS_TOKEN, HAN, Cell
from shengyun.core.text.normalize.grammar import terminals
from shengyun.core.text.normalize.grammar.state import (
    FAILED,
    MAX_MATCH_DEPTH,
    ChoicePoint,
    Match,
    Matcher,
    captured,
    push_choice,
    start_match,
    start_matcher,
)
from shengyun.native.kernel import (
    Record,
    Span,
    Table,
    clear,
    inlined,
    kernel,
    local,
    room,
    u8,
    u16,
)


class _SmallChoiceStack(Record):
    """A stack of choice points that is small enough to be a local variable."""

    items: Span[ChoicePoint] = room(96)  # enough for a test without a long loop


class _CallStack(Record):
    """The step that each active CALL returns to."""

    returns: Span[u16] = room(MAX_CALLS)


@kernel
def _check_lookaround(matcher: Matcher, match: Match, step: Step, at: int) -> bool:
    """Returns whether a LOOK step, which is a lookahead or a lookbehind, holds at `at`."""
    if step.slot >= steps.LOOK_AFTER:
        at = match.marks[1 if step.slot == steps.LOOK_AFTER else 0]
    if step.slot in (steps.LOOK_AHEAD, steps.LOOK_AFTER):
        end = run_pattern(matcher, match, step.target, at, 1, len(matcher.cells), False)
    else:
        end = run_pattern(matcher, match, step.target, at, -1, 0, False)
    return (end != FAILED) == (step.value == 1)


@kernel
def _check_assertion(matcher: Matcher, match: Match, step: Step, at: int) -> bool:
    """Returns whether a step that consumes no cell holds at `at`."""
    cells = matcher.cells
    if step.does == steps.OP_LOOK:
        return _check_lookaround(matcher, match, step, at)
    if step.does == steps.OP_END:
        return at == match.marks[1]
    if step.does == steps.OP_EDGE:
        return at == len(cells) or cells[at].shape != HAN or cells[at].flags & BEGINS_TOKEN != 0
    start, end = captured(match, step.slot)
    if step.does == steps.OP_AT_LEAST:
        other_start, other_end = captured(match, step.target)
        other = terminals.number_value(cells[other_start:other_end])
        return terminals.number_value(cells[start:end]) >= other + step.value
    return step.does == steps.OP_TEST and pattern_matches(
        matcher, step.target, start, end, step.value == 1
    )


@inlined
def _advance(
    matcher: Matcher, match: Match, step: Step, next_step: int, at: int, direction: int, limit: int
) -> int:
    """Runs a step that matches cells or tests them. Returns the index reached, or FAILED."""
    does, has_more = step.does, (limit - at) * direction > 0
    if does == steps.OP_CHARACTER:
        is_next = has_more and terminals.cell_at(matcher, at, direction).plain == step.value
        return at + direction if is_next else FAILED
    if does in (steps.OP_RUN, steps.OP_SKIP):
        return terminals.match_run(matcher, step, next_step, at, direction, limit)
    if does == steps.OP_WORD:
        # This fails on purpose: backtracking then tries each word, the longest first.
        terminals.push_word_choices(matcher, step, next_step, at, direction, limit)
        return FAILED
    if does == steps.OP_NUMBER:
        return terminals.match_number(matcher, step, at, direction, limit)
    if does == steps.OP_TAGGED and has_more:
        cell = terminals.cell_at(matcher, at, direction)
        return at + direction if cell.shape == HAN and step.value >> cell.tag % 32 & 1 else FAILED
    if does == steps.OP_SAME:
        start, end = captured(match, step.slot)
        return terminals.match_backreference(matcher, matcher.cells[start:end], at, limit)
    return at if _check_assertion(matcher, match, step, at) else FAILED


@inlined
def _backtrack(
    matcher: Matcher, match: Match, calls: _CallStack, first_choice: int
) -> tuple[int, int]:
    """Goes to the last choice point, undoing captures and calls, and returns its step and index.

    The index is FAILED if no choice point from `first_choice` on is left.
    """
    while matcher.choice_count > first_choice:
        choice = matcher.choices[matcher.choice_count - 1]
        at = choice.at
        if at == choice.last:
            matcher.choice_count -= 1
        else:
            choice.at += 1 if at < choice.last else -1
        if choice.step:
            match.template = choice.template or match.template
            return choice.step, at
        if choice.template < len(match.marks):
            match.marks[choice.template] = at
        else:
            calls.returns[choice.template % MAX_CALLS] = at
    return 0, FAILED


@kernel
def run_pattern(
    matcher: Matcher, match: Match, pattern: int, at: int, direction: int, limit: int, whole: bool
) -> int:
    """Matches a pattern at `at`, and returns the index where it ends, or FAILED.

    It reads towards `limit`, forwards if `direction` is 1 and backwards if it is -1. If `whole` is
    set, it must reach `limit`. `match` gets the captures and the template.
    """
    first_choice, end, next_step = matcher.choice_count, FAILED, pattern
    calls = local(_CallStack)
    clear(calls)
    matcher.depth += 1
    while at != FAILED and matcher.steps_left > 0 and matcher.depth <= MAX_MATCH_DEPTH:
        step = matcher.grammar.steps[next_step]
        next_step += 1
        matcher.steps_left -= 1
        if step.does == steps.OP_FORK:
            push_choice(matcher, next_step + step.value, 0, at, at)
        elif step.does == steps.OP_JUMP:
            next_step += step.value
        elif step.does == steps.OP_CALL:
            slot, earlier = step.slot % MAX_CALLS, calls.returns[step.slot % MAX_CALLS]
            push_choice(matcher, 0, len(match.marks) + slot, earlier, earlier)
            calls.returns[slot], next_step = next_step, step.target
        elif step.does == steps.OP_RETURN:
            next_step = calls.returns[step.slot % MAX_CALLS]
        elif step.does == steps.OP_MARK:
            slot = step.slot % len(match.marks)
            push_choice(matcher, 0, slot, match.marks[slot], match.marks[slot])
            match.marks[slot] = at
        elif step.does == steps.OP_ACCEPT and (at == limit or not whole):
            match.template, end = step.target or match.template, at
            break
        else:
            at = _advance(matcher, match, step, next_step, at, direction, limit)
            if at == FAILED:
                next_step, at = _backtrack(matcher, match, calls, first_choice)
    matcher.choice_count = first_choice
    matcher.depth -= 1
    return end


@kernel
def pattern_matches(matcher: Matcher, pattern: int, start: int, end: int, whole: bool) -> bool:
    """Returns whether a pattern matches with the cells from `start` to `end` as its subject.

    If `whole` is set, it must consume them all. A test consumes none of them.
    """
    match = local(Match)
    start_match(match, start, end)
    return run_pattern(matcher, match, pattern, start, 1, end, whole) != FAILED


@kernel
def name_hash(name: Table[u8]) -> int:
    """Returns the hash of a hook's name, as `hook_hash` computes it for the grammar's compiler."""
    hashed = 0
    for code in name:
        hashed = (hashed + code) * steps.SPREAD
    return hashed


@kernel
def find_hook(grammar: Grammar, hashed: int) -> int:
    """Returns the pattern of the hook whose name has this hash, or 0, which matches nothing."""
    for hook in grammar.hooks:
        if hook.name_hash == hashed:
            return hook.pattern
    return 0


@kernel
def hook_matches(
    grammar: Grammar, name: Table[u8], cells: Span[Cell], at: int, count: int = 1
) -> bool:
    """Returns whether the test declared as `hook NAME` holds for `count` cells from `at`."""
    matcher = local(Matcher)
    start_matcher(matcher, grammar, cells, local(_SmallChoiceStack).items)
    return pattern_matches(matcher, find_hook(grammar, name_hash(name)), at, at + count, False)
