"""Runs the steps of a pattern that consume cells.

`direction` is 1 to read forwards from `at` up to `limit`, or -1 to read backwards down to it. Each
`match_` function returns the index that it reached, or FAILED. `next_step` is where its choice
points resume.
"""

from shengyun.core.formats.language.grammar import MAX_PROBES, OP_SKIP, SPREAD, Letter, Step
from shengyun.core.text.input import cells as shapes
from shengyun.core.text.input.cells import Cell
from shengyun.core.text.normalize.grammar.state import FAILED, Matcher, class_of, push_choice
from shengyun.native.kernel import Span, Table, inlined, kernel

_MAX_NUMBER_DIGITS = 9  # a 32-bit int holds any number of so many digits


@inlined
def cell_at(matcher: Matcher, at: int, direction: int) -> Cell:
    """Returns the next cell to read: the one at `at` going forwards, or before it going back."""
    return matcher.cells[at + (direction >> 1)]


@kernel
def match_run(
    matcher: Matcher, step: Step, next_step: int, at: int, direction: int, limit: int
) -> int:
    """Matches a run of cells of given classes, greedily for RUN and lazily for SKIP.

    It pushes one choice point for all the other lengths.
    """
    count, most = 0, min(step.value, (limit - at) * direction)
    while (
        count < most and class_of(cell_at(matcher, at + count * direction, direction)) & step.target
    ):
        count += 1
    if count < step.slot:
        return FAILED
    matcher.steps_left -= count
    near, far = at + step.slot * direction, at + count * direction
    if near != far and step.does == OP_SKIP:
        push_choice(matcher, next_step, 0, near + direction, far)
    elif near != far:
        push_choice(matcher, next_step, 0, far - direction, near)
    return near if step.does == OP_SKIP else far


@inlined
def _find_letter(letters: Table[Letter], previous: int, code: int) -> int:
    """Returns the trie node that follows the node `previous` by a character, or FAILED."""
    hashed = (code + previous * SPREAD) * SPREAD >> 16 & 0xFFFF
    place = hashed * (len(letters) - MAX_PROBES) >> 16
    for probe in range(place, place + MAX_PROBES):
        if letters[probe].code == 0:
            break
        if letters[probe].code == code and letters[probe].previous == previous:
            return probe
    return FAILED


@kernel
def push_word_choices(
    matcher: Matcher, step: Step, next_step: int, at: int, direction: int, limit: int
) -> None:
    """Pushes a choice point for each listed word at `at`, so that the longest is tried first."""
    letters, place = matcher.grammar.letters, step.target
    while (limit - at) * direction > 0:
        code = cell_at(matcher, at, direction).plain
        if step.slot and ord("A") <= code <= ord("Z"):
            code += ord("a") - ord("A")
        place = _find_letter(letters, place, code)
        if place == FAILED:
            break
        at += direction
        if letters[place].template:
            push_choice(matcher, next_step, letters[place].template, at, at)


@kernel
def number_value(cells: Span[Cell]) -> float:
    """Returns the value of the first number among the cells, ignoring commas, or 0."""
    value, unit = 0.0, 0.0  # of the next decimal place
    for cell in cells:
        if cell.shape == shapes.ASCII_DIGIT and unit:
            value, unit = value + (cell.code - ord("0")) * unit, unit / 10
        elif cell.shape == shapes.ASCII_DIGIT:
            value = value * 10 + (cell.code - ord("0"))
        elif cell.code == ord(".") and not unit:
            unit = 0.1
        elif value and cell.code != ord(","):
            break
    return value


@kernel
def match_number(matcher: Matcher, step: Step, at: int, direction: int, limit: int) -> int:
    """Matches a whole run of digits, if its value is in the step's range."""
    end = at
    while (limit - end) * direction > 0 and cell_at(
        matcher, end, direction
    ).shape == shapes.ASCII_DIGIT:
        end += direction
    if not 0 < abs(end - at) <= _MAX_NUMBER_DIGITS:
        return FAILED
    value = 0
    for cell in matcher.cells[min(at, end) : max(at, end)]:
        value = value * 10 + cell.code - ord("0")
    return end if step.target <= value <= step.value else FAILED


@kernel
def match_backreference(matcher: Matcher, earlier: Span[Cell], at: int, limit: int) -> int:
    """Matches the same characters as `earlier`. It reads only forwards."""
    if at + len(earlier) > limit:
        return FAILED
    for offset, cell in enumerate(earlier):
        if cell.plain != matcher.cells[at + offset].plain:
            return FAILED
    return at + len(earlier)
