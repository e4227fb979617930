"""Holds the state of the backtracking matcher."""

from shengyun.core.formats.language.grammar import (
    CAPITAL,
    CLAUSE_END,
    CLAUSE_ENDS,
    MAX_CAPTURES,
    Grammar,
)
from shengyun.core.text.input import cells as shapes
from shengyun.core.text.input.cells import Cell
from shengyun.native.kernel import (
    Record,
    Span,
    among,
    borrowed,
    clear,
    i16,
    inlined,
    kernel,
    room,
    size_of,
    u8,
    u16,
    view,
)

FAILED = -1
# No valid grammar comes near these. They bound the time and the stack that a damaged one takes.
MAX_MATCH_STEPS, MAX_MATCH_DEPTH = 200_000, 24


class ChoicePoint(Record):
    """A place to try again after a failure, or else a change to undo on the way back.

    If `step` is 0, it restores the capture mark number `template` to `at`. Numbers past the marks
    stand for the return steps of calls.
    """

    step: u16  # the step to resume at, or 0
    template: u16
    at: i16
    last: i16  # every index from `at` to this is tried


class Matcher(Record):
    """A grammar, the cells that it is matched against, and the stack of choice points."""

    grammar: Grammar = borrowed()
    cells: Span[Cell]
    choices: Span[ChoicePoint]
    choice_count: int
    steps_left: int  # matching fails when this reaches 0
    depth: int


class Match(Record):
    """The captures of a match, and the template that verbalizes it.

    Capture n runs from mark 2n to mark 2n + 1.
    """

    marks: Span[i16] = room(2 * MAX_CAPTURES)
    template: int


@kernel
def start_matcher(
    matcher: Matcher, grammar: Grammar, cells: Span[Cell], choices: Span[ChoicePoint]
) -> None:
    """Sets up a matcher with an empty stack in `choices`, and a full budget of steps."""
    matcher.grammar, matcher.cells, matcher.choices = grammar, cells, choices
    matcher.choice_count, matcher.steps_left, matcher.depth = 0, MAX_MATCH_STEPS, 0


@kernel
def start_match(match: Match, start: int, end: int) -> None:
    """Clears a match, and makes the cells from `start` to `end` its subject, capture 0."""
    clear(match)
    match.marks[0], match.marks[1] = start, end


@kernel
def captured(match: Match, slot: int) -> tuple[int, int]:
    """Returns the start and end of a capture, as indexes of cells."""
    start = match.marks[2 * (slot % MAX_CAPTURES)]
    return start, max(start, match.marks[2 * (slot % MAX_CAPTURES) + 1])


@kernel
def push_choice(matcher: Matcher, step: int, template: int, at: int, last: int) -> None:
    """Pushes a choice point. If the stack is full, it makes the match fail."""
    if matcher.choice_count == len(matcher.choices):
        matcher.steps_left = 0
        return
    choice = matcher.choices[matcher.choice_count]
    choice.step, choice.template, choice.at, choice.last = step, template, at, last
    matcher.choice_count += 1


@inlined
def class_of(cell: Cell) -> int:
    """Returns the bit of a cell's character class, as RUN and SKIP steps test it."""
    if cell.shape == shapes.LETTER and cell.code <= ord("Z"):
        return CAPITAL
    if cell.shape in (shapes.SYMBOL, shapes.PUNCTUATION) and among(cell.code, CLAUSE_ENDS):
        return CLAUSE_END
    return 1 << cell.shape


@kernel
def matcher_in(scratch: Span[u8], grammar: Grammar, cells: Span[Cell]) -> Matcher:
    """Returns a new matcher that takes all of `scratch`, which must be 8-aligned."""
    matcher = view(scratch, Matcher)[0]
    start_matcher(matcher, grammar, cells, view(scratch[size_of(Matcher) :], ChoicePoint))
    return matcher
