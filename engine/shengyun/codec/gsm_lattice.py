"""Decodes runs of GSM side by side, since one run's filter is a single chain of steps."""

import numpy as np

from shengyun.codec.gsm import (
    DEEMPHASIS,
    LAR_BITS,
    ORDER,
    STRETCH_ENDS,
    decode_excitation,
    decode_lar,
    read_bits,
    reflection,
)
from shengyun.codec.plan import DECODER_STATE, FETCH_AUDIO, FETCH_SAMPLES, FETCH_TO, FETCH_WIDTH
from shengyun.old_native.kernel import I16, I32, U8, entry, kernel
from shengyun.old_native.lanes import LANES, Lanes, load, shorts, store, transpose
from shengyun.voice.layout import GSM_BYTES, GSM_FRAME

# The state has rows of a value for each lane. These are their offsets.
OLD_LARS, LARS, REFLECTIONS, LATTICE, EMPHASIS = (n * ORDER * LANES for n in range(5))
SAMPLES = EMPHASIS + LANES
assert SAMPLES + GSM_FRAME * LANES == DECODER_STATE
ROWS = np.arange(LANES, dtype=np.int32) * LANES
# Rows of the cursors: each lane's next sample, its next frame, and the sample that it ends at.
POSITION, FRAME, END = 0, LANES, 2 * LANES


@kernel
def _stage(state: I16, order: int, delayed: Lanes, value: Lanes) -> tuple[Lanes, Lanes]:
    factor = load(state, REFLECTIONS + order * LANES)
    value = value - factor * delayed
    return value, delayed + factor * value


@kernel
def _filter(state: I16, start: int, end: int) -> None:
    v0, v1, v2, v3 = (
        load(state, LATTICE),
        load(state, LATTICE + 8),
        load(state, LATTICE + 16),
        load(state, LATTICE + 24),
    )
    v4, v5, v6, v7 = (
        load(state, LATTICE + 32),
        load(state, LATTICE + 40),
        load(state, LATTICE + 48),
        load(state, LATTICE + 56),
    )
    emphasis = load(state, EMPHASIS)
    for at in range(SAMPLES + start * LANES, SAMPLES + end * LANES, LANES):
        value, _ = _stage(state, 7, v7, load(state, at))
        value, v7 = _stage(state, 6, v6, value)
        value, v6 = _stage(state, 5, v5, value)
        value, v5 = _stage(state, 4, v4, value)
        value, v4 = _stage(state, 3, v3, value)
        value, v3 = _stage(state, 2, v2, value)
        value, v2 = _stage(state, 1, v1, value)
        v0, v1 = _stage(state, 0, v0, value)
        emphasis = v0 + emphasis * shorts(DEEMPHASIS)
        store(state, at, emphasis + emphasis)
    for row, value in enumerate((v0, v1, v2, v3, v4, v5, v6, v7, emphasis)):
        store(state, LATTICE + row * LANES, value)


@kernel
def _filter_frame(state: I16, positions: I32, source: I16) -> None:
    samples, start = state[SAMPLES:], 0
    for at in range(0, GSM_FRAME, LANES):
        transpose(source[at:], positions, samples[at * LANES :], ROWS)
    for stretch in range(len(STRETCH_ENDS)):
        for at in range(ORDER * LANES):
            state[REFLECTIONS + at] = reflection(state[OLD_LARS + at], state[LARS + at], stretch)
        _filter(state, start, STRETCH_ENDS[stretch])
        start = STRETCH_ENDS[stretch]
    for at in range(GSM_FRAME * LANES):
        samples[at] &= ~7
    for at in range(0, GSM_FRAME, LANES):
        transpose(samples[at * LANES :], ROWS, source[at:], positions)


@kernel
def _read_filter(frame: U8, lane: int, state: I16) -> None:
    position = 4
    for index in range(ORDER):
        at = index * LANES + lane
        state[OLD_LARS + at] = state[LARS + at]
        state[LARS + at] = decode_lar(index, read_bits(frame, position, LAR_BITS[index]))
        position += LAR_BITS[index]


@kernel
def _take_longest(audio: U8, fetches: I32, cursor: I32, source: I16) -> None:
    """So that the lanes finish together. With none left, a lane filters the opening silence."""
    fetch = fetches
    for at in range(0, len(fetches), FETCH_WIDTH):
        if fetches[at + FETCH_SAMPLES] > fetch[FETCH_SAMPLES]:
            fetch = fetches[at:]
    cursor[POSITION] = cursor[END] = 0
    if fetch[FETCH_SAMPLES]:
        decode_excitation(
            audio[fetch[FETCH_AUDIO] :], fetch[FETCH_TO], fetch[FETCH_SAMPLES], source
        )
        cursor[POSITION], cursor[FRAME] = fetch[FETCH_TO], fetch[FETCH_AUDIO]
        cursor[END], fetch[FETCH_SAMPLES] = fetch[FETCH_TO] + fetch[FETCH_SAMPLES], 0


@entry
def fetch_gsm(audio: U8, fetches: I32, state: I16, cursors: I32, source: I16) -> int:
    """Uses up `fetches`, of which there is at least one. The last three come in as zeros."""
    for lane in range(LANES):
        _take_longest(audio, fetches, cursors[lane:], source)
    while True:
        busy = False
        for lane in range(LANES):
            if cursors[END + lane]:
                _read_filter(audio[cursors[FRAME + lane] :], lane, state)
                busy = True
        if not busy:
            return 0
        _filter_frame(state, cursors, source)
        for lane in range(LANES):
            cursor = cursors[lane:]
            if cursor[END]:
                cursor[POSITION] += GSM_FRAME
                cursor[FRAME] += GSM_BYTES
                if cursor[POSITION] == cursor[END]:
                    for at in range(lane, SAMPLES, LANES):
                        state[at] = 0
                    _take_longest(audio, fetches, cursor, source)
