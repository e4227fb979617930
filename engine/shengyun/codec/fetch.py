"""Finds the stored runs that the chosen units lie in."""

from shengyun.codec import plan
from shengyun.codec.plan import (
    FETCH_AUDIO,
    FETCH_SAMPLES,
    FETCH_TO,
    FETCH_WIDTH,
    GUARD,
    PIECE_HEAD,
    PIECE_WIDTH,
)
from shengyun.old_native.kernel import I32, U8, entry, kernel
from shengyun.voice import layout
from shengyun.voice.layout import GSM_FRAME, MARK_COUNT, RUN_MARK, RUN_WIDTH
from shengyun.voice.units import run_of, span_of, unit_row


@kernel
def piece_unit(pieces: I32, units: U8, index: int) -> U8:
    return unit_row(units, pieces[index * PIECE_WIDTH + plan.PIECE_UNIT])


@kernel
def piece_marks(pieces: I32, marks: U8, index: int) -> U8:
    piece = pieces[index * PIECE_WIDTH :]
    return marks[piece[plan.PIECE_MARK] :][: piece[plan.PIECE_MARKS]]


@kernel
def follows(pieces: I32, index: int) -> bool:
    """Whether a piece was recorded straight after the one before it."""
    at = index * PIECE_WIDTH + PIECE_HEAD
    return bool(index > 0 and at < len(pieces) and pieces[at] == pieces[at - PIECE_WIDTH] + 1)


@entry
def plan_fetches(chosen: I32, units: U8, runs: I32, marks: U8, fetches: I32, pieces: I32) -> int:
    """Fill the zeroed `fetches` and `pieces`; returns the samples needed."""
    fetch, end = fetches[:0], 0
    for index, unit in enumerate(chosen):
        number = run_of(runs, unit)
        run, piece = runs[number * RUN_WIDTH :], pieces[index * PIECE_WIDTH :]
        if index == 0 or fetch[FETCH_AUDIO] != run[layout.RUN_AUDIO]:
            fetch = fetches[index * FETCH_WIDTH :]
            fetch[FETCH_AUDIO], fetch[FETCH_TO] = run[layout.RUN_AUDIO], end + GUARD
            fetch[plan.FETCH_RUN] = number
        mark = run[RUN_MARK]
        for earlier in range(run[layout.RUN_UNIT], unit):
            mark += unit_row(units, earlier)[MARK_COUNT]
        offset = run[layout.RUN_LEAD] + span_of(marks[run[RUN_MARK] : mark])
        piece[plan.PIECE_UNIT], piece[PIECE_HEAD], piece[plan.PIECE_MARK] = (
            unit,
            unit + number,
            mark,
        )
        piece[plan.PIECE_MARKS] = unit_row(units, unit)[MARK_COUNT]
        piece[plan.PIECE_START] = fetch[FETCH_TO] + offset
        reach = offset + span_of(piece_marks(pieces, marks, index))
        fetch[FETCH_SAMPLES] = max(fetch[FETCH_SAMPLES], -(-reach // GSM_FRAME) * GSM_FRAME)
        end = fetch[FETCH_TO] + fetch[FETCH_SAMPLES]
    return end + GUARD
