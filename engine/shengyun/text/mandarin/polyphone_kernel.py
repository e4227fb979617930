"""g2pM's bidirectional LSTM (Park and Lee, 2020), which scores a polyphone's readings."""

import math

import numpy as np

from shengyun.old_native.kernel import F32, I8, I32, U16, U32, entry, kernel
from shengyun.text.mandarin import lexicon_format as lf
from shengyun.text.mandarin.lexicon_format import EMBEDDING, GATES, HIDDEN
from shengyun.text.mandarin.segment_kernel import character_id


@kernel
def _add_row(total: F32, matrix: F32, row: int, scale: np.float32) -> None:
    weights = matrix[row * len(total) :]
    for column in range(len(total)):
        total[column] += scale * weights[column]


@kernel
def _sigmoid(value: np.float32) -> np.float32:
    return np.float32(1) / (np.float32(1) + np.float32(math.exp(-value)))


@kernel
def _tanh(value: np.float32) -> np.float32:
    return np.float32(2) * _sigmoid(value + value) - np.float32(1)


@kernel
def _step(lstm: F32, embeddings: I8, row: int, state: F32) -> None:
    hidden, cell, gates = state[:HIDDEN], state[HIDDEN : 2 * HIDDEN], state[2 * HIDDEN :]
    for gate in range(GATES):
        gates[gate] = lstm[(EMBEDDING + HIDDEN) * GATES + gate]
    for at in range(EMBEDDING):
        _add_row(gates, lstm, at, np.float32(embeddings[row * EMBEDDING + at]))
    for at in range(HIDDEN):
        _add_row(gates, lstm, EMBEDDING + at, hidden[at])
    for at in range(HIDDEN):
        kept = _sigmoid(gates[HIDDEN + at]) * cell[at]
        cell[at] = kept + _sigmoid(gates[at]) * _tanh(gates[2 * HIDDEN + at])
        hidden[at] = _sigmoid(gates[3 * HIDDEN + at]) * _tanh(cell[at])


@kernel
def _score(candidates: U16, weights: F32, dense: F32, scores: F32) -> None:
    for choice in range(candidates[0]):
        number, score = candidates[4 + 3 * choice], -math.inf
        if number != lf.NO_OUTPUT:
            output = weights[lf.OUTPUTS_AT + number * (HIDDEN + 1) :]
            score = float(output[HIDDEN]) - candidates[5 + 3 * choice] / lf.COST_PER_NAT
            for at in range(HIDDEN):
                score += output[at] * max(dense[at], np.float32(0))
        scores[choice] = score


@entry
def run_network(
    codes: U32,
    characters: U16,
    candidates: U16,
    embeddings: I8,
    weights: F32,
    text: U32,
    places: I32,
    scratch: F32,
    scores: F32,
) -> int:
    """Fill MOST_CHOICES `scores` for each of `places`, which are ascending indices into `text`.

    `scratch` holds GATES + (2 + len(places)) * HIDDEN zeros.
    """
    state, dense = scratch[: 2 * HIDDEN + GATES], scratch[2 * HIDDEN + GATES :]
    layer = weights[lf.DENSE_AT :]
    for direction in range(2):
        lstm = weights[direction * lf.LSTM_SIZE :]
        for at in range(2 * HIDDEN):
            state[at] = 0
        _step(lstm, embeddings, lf.END_ROW if direction else lf.BEGIN_ROW, state)
        stride = 1 - 2 * direction
        at, place = direction * (len(text) - 1), direction * (len(places) - 1)
        while 0 <= place < len(places):
            fields = character_id(codes, text[at]) * lf.CHARACTER_FIELDS
            _step(lstm, embeddings, characters[fields + lf.ROW], state)
            if at == places[place]:
                total = dense[place * HIDDEN : (place + 1) * HIDDEN]
                for unit in range(HIDDEN):
                    _add_row(total, layer, direction * HIDDEN + unit, state[unit])
                place += stride
            at += stride
    for place in range(len(places)):
        total = dense[place * HIDDEN : (place + 1) * HIDDEN]
        _add_row(total, layer, 2 * HIDDEN, np.float32(1))
        fields = character_id(codes, text[places[place]]) * lf.CHARACTER_FIELDS
        choices = candidates[characters[fields + lf.CANDIDATES] :]
        _score(choices, weights, total, scores[place * lf.MOST_CHOICES :])
    return 0
