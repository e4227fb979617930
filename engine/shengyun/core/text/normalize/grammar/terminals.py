"""Runs the steps of a pattern that consume cells.

`direction` is 1 to read forwards from `at` up to `limit`, or -1 to read backwards down to it. Each
`match_` function returns the index that it reached, or FAILED. `next_step` is where its choice
points resume.
"""

from shengyun.core.formats.language.grammar import MOST_PROBES, SKIP, SPREAD, Letter, Step
from shengyun.core.text.input import cells as shapes
from shengyun.core.text.input.cells import Cell
from shengyun.core.text.normalize.grammar.state import FAILED, Matcher, class_of, keep_choice
from shengyun.native.kernel import Span, Table, inlined, kernel

_MOST_FIGURES = 9  # a 32-bit int holds any number of so many digits


@inlined
def cell_at(matcher: Matcher, at: int, way: int) -> Cell:
    """Returns the next cell to read: the one at `at` going forwards, or before it going back."""
    return matcher.cells[at + (way >> 1)]


@kernel
def take_run(matcher: Matcher, step: Step, then: int, at: int, way: int, limit: int) -> int:
    """Matches a run of cells of given classes, greedily for RUN and lazily for SKIP.

    It pushes one choice point for all the other lengths.
    """
    count, most = 0, min(step.value, (limit - at) * way)
    while count < most and class_of(cell_at(matcher, at + count * way, way)) & step.target:
        count += 1
    if count < step.slot:
        return FAILED
    matcher.steps_left -= count
    near, far = at + step.slot * way, at + count * way
    if near != far and step.does == SKIP:
        keep_choice(matcher, then, 0, near + way, far)
    elif near != far:
        keep_choice(matcher, then, 0, far - way, near)
    return near if step.does == SKIP else far


@inlined
def _find_letter(letters: Table[Letter], previous: int, code: int) -> int:
    """Returns the trie node that follows the node `previous` by a character, or FAILED."""
    hashed = (code + previous * SPREAD) * SPREAD >> 16 & 0xFFFF
    place = hashed * (len(letters) - MOST_PROBES) >> 16
    for probe in range(place, place + MOST_PROBES):
        if letters[probe].code == 0:
            break
        if letters[probe].code == code and letters[probe].previous == previous:
            return probe
    return FAILED


@kernel
def offer_words(matcher: Matcher, step: Step, then: int, at: int, way: int, limit: int) -> None:
    """Pushes a choice point for each listed word at `at`, so that the longest is tried first."""
    letters, place = matcher.grammar.letters, step.target
    while (limit - at) * way > 0:
        code = cell_at(matcher, at, way).plain
        if step.slot and ord("A") <= code <= ord("Z"):
            code += ord("a") - ord("A")
        place = _find_letter(letters, place, code)
        if place == FAILED:
            break
        at += way
        if letters[place].template:
            keep_choice(matcher, then, letters[place].template, at, at)


@kernel
def value_of(cells: Span[Cell]) -> float:
    """Returns the value of the first number among the cells, ignoring commas, or 0."""
    value, unit = 0.0, 0.0  # of the next decimal place
    for cell in cells:
        if cell.shape == shapes.DIGIT and unit:
            value, unit = value + (cell.code - ord("0")) * unit, unit / 10
        elif cell.shape == shapes.DIGIT:
            value = value * 10 + (cell.code - ord("0"))
        elif cell.code == ord(".") and not unit:
            unit = 0.1
        elif value and cell.code != ord(","):
            break
    return value


@kernel
def take_number(matcher: Matcher, step: Step, at: int, way: int, limit: int) -> int:
    """Matches a whole run of digits, if its value is in the step's range."""
    end = at
    while (limit - end) * way > 0 and cell_at(matcher, end, way).shape == shapes.DIGIT:
        end += way
    if not 0 < abs(end - at) <= _MOST_FIGURES:
        return FAILED
    value = 0
    for cell in matcher.cells[min(at, end) : max(at, end)]:
        value = value * 10 + cell.code - ord("0")
    return end if step.target <= value <= step.value else FAILED


@kernel
def take_same(matcher: Matcher, earlier: Span[Cell], at: int, limit: int) -> int:
    """Matches the same characters as `earlier`. It reads only forwards."""
    if at + len(earlier) > limit:
        return FAILED
    for offset, cell in enumerate(earlier):
        if cell.plain != matcher.cells[at + offset].plain:
            return FAILED
    return at + len(earlier)
