"""Expands the template of a match, and writes its words as normalized cells."""

from shengyun.core.formats.language import grammar as steps
from shengyun.core.text.input import cells as shapes
from shengyun.core.text.input.cells import BEGINS_TOKEN, VERBALIZED, Cell
from shengyun.core.text.normalize.grammar.backtracking import run_pattern
from shengyun.core.text.normalize.grammar.state import (
    FAILED,
    MAX_MATCH_DEPTH,
    MAX_MATCH_STEPS,
    Match,
    Matcher,
    captured,
    start_match,
)
from shengyun.native.kernel import Record, Span, among, bits_of, clear, kernel, local

GROUP_PAUSE = 0.12  # seconds, for a comma in a template


class CellWriter(Record):
    """The output of a verbalization. It counts every cell, and keeps those that fit in `room`."""

    room: Span[Cell]
    count: int  # starts below zero to pass over cells that an earlier writer kept
    start: int  # the source range of what it writes, up to the next pause
    end: int
    reached: int  # where the input that has been said so far ends
    follows_pause: bool
    in_english: bool  # spaces are written, for the transcript
    last_shape: int


@kernel
def _write(writer: CellWriter, code: int, shape: int, sound: int) -> None:
    """Writes a character. In English, a space goes before a letter that starts the output."""
    if writer.in_english and shape == shapes.LETTER and writer.last_shape == shapes.BOUNDARY:
        _write_cell(writer, ord(" "), shapes.WHITESPACE, 0)
    _write_cell(writer, code, shape, sound)


@kernel
def _write_cell(writer: CellWriter, code: int, shape: int, sound: int) -> None:
    """Counts one cell, and stores it if it falls in the writer's room."""
    is_word = shape in (shapes.HAN, shapes.LETTER)
    begins, writer.last_shape = not is_word or shape != writer.last_shape, shape
    if shape == shapes.WHITESPACE and not writer.in_english:
        return
    if 0 <= writer.count < len(writer.room):
        cell = writer.room[writer.count]
        clear(cell)
        cell.code = cell.plain = bits_of(GROUP_PAUSE) if shape == shapes.PAUSE else code
        cell.start, cell.end, cell.shape, cell.sound = writer.start, writer.end, shape, sound
        cell.flags = VERBALIZED | BEGINS_TOKEN * begins
    writer.count += 1
    writer.follows_pause = writer.follows_pause and not is_word
    if shape == shapes.PAUSE or (shape == shapes.PUNCTUATION and among(code, "，、")):
        _end_group(writer)


@kernel
def _end_group(writer: CellWriter) -> None:
    """Ends the source range of the cells so far at a pause.

    The groups of 138,0013,8000 are heard apart, so each gets its own share of the input.
    """
    if writer.reached - writer.start > 0 and writer.end - writer.reached > 0:
        for cell in writer.room[: min(max(writer.count, 0), len(writer.room))]:
            cell.end = writer.reached if cell.start == writer.start else cell.end
        writer.start, writer.follows_pause = writer.reached, True


@kernel
def _begin_part(writer: CellWriter, cells: Span[Cell]) -> None:
    """Starts a group's source range at its first digit or letter, not at the dash before it."""
    is_word = len(cells) > 0 and cells[0].shape in (shapes.ASCII_DIGIT, shapes.LETTER)
    if writer.follows_pause and is_word and cells[0].start - writer.start > 0:
        writer.start = cells[0].start


@kernel
def _end_part(writer: CellWriter, cells: Span[Cell]) -> None:
    """Records that the input has been verbalized up to the end of `cells`."""
    if len(cells) and cells[len(cells) - 1].end - writer.reached > 0:
        writer.reached = cells[len(cells) - 1].end


@kernel
def _copy(writer: CellWriter, cells: Span[Cell]) -> None:
    """Writes cells as they stand. Digits and symbols become punctuation, and are not spoken."""
    _begin_part(writer, cells)
    for at, cell in enumerate(cells):
        is_inside = 0 < at < len(cells) - 1 and cells[at + 1].shape == shapes.LETTER
        if among(cell.code, "'’") and is_inside and writer.last_shape == shapes.LETTER:
            _write(writer, ord("'"), shapes.LETTER, 0)
        elif cell.shape in (shapes.HAN, shapes.LETTER, shapes.WHITESPACE):
            _write(writer, cell.plain, cell.shape, 0)
        else:
            _write(writer, cell.code, shapes.PUNCTUATION, 0)
    _end_part(writer, cells)


@kernel
def _expand_template(matcher: Matcher, match: Match, writer: CellWriter) -> None:
    """Runs the steps of a match's template."""
    matcher.depth += 1
    next_step = match.template
    while matcher.depth <= MAX_MATCH_DEPTH and matcher.steps_left > 0:
        step = matcher.grammar.steps[next_step]
        next_step += 1
        matcher.steps_left -= 1
        start, end = captured(match, step.slot)
        if step.does == steps.OP_WRITE:
            is_sayable = step.slot in (shapes.HAN, shapes.LETTER, shapes.WHITESPACE, shapes.PAUSE)
            _write(writer, step.value, step.slot if is_sayable else shapes.PUNCTUATION, step.target)
        elif step.does == steps.OP_COPY:
            _copy(writer, matcher.cells[start:end])
        elif step.does in (steps.OP_SAY, steps.OP_SAY_EACH):
            _verbalize_capture(matcher, step.target, start, end, step.does == steps.OP_SAY, writer)
        else:
            break
    matcher.depth -= 1


@kernel
def _verbalize_capture(
    matcher: Matcher, pattern: int, start: int, end: int, whole: bool, writer: CellWriter
) -> None:
    """Verbalizes the cells from `start` to `end` by a pattern, whole or piece by piece.

    Whatever the pattern does not match is copied.
    """
    match, at = local(Match), start
    while at < end:
        start_match(match, at, end)
        reached = run_pattern(matcher, match, pattern, at, 1, end, whole)
        if reached > at:
            match.marks[1] = reached
            _begin_part(writer, matcher.cells[at:reached])
            _expand_template(matcher, match, writer)
            _end_part(writer, matcher.cells[at:reached])
        else:
            reached = end if whole else at + 1
            _copy(writer, matcher.cells[at:reached])
        at = reached


@kernel
def verbalize(
    matcher: Matcher, pattern: int, start: int, limit: int, whole: bool, writer: CellWriter
) -> int:
    """Matches a pattern at `start` and writes its words. Returns the match's end, or FAILED.

    `limit` and `whole` are as for `run_pattern`.
    """
    match = local(Match)
    matcher.steps_left = MAX_MATCH_STEPS
    start_match(match, start, limit)
    end = run_pattern(matcher, match, pattern, start, 1, limit, whole)
    if end <= start:
        return FAILED
    match.marks[1] = end
    writer.start, writer.end = matcher.cells[start].start, matcher.cells[end - 1].end
    writer.last_shape, writer.reached, writer.follows_pause = shapes.BOUNDARY, writer.start, False
    _expand_template(matcher, match, writer)
    return end
