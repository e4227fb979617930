"""The letter-to-sound network, which scores the sounds that one letter may have."""

import numpy as np

from shengyun.old_native.kernel import F32, I8, I32, entry, kernel
from shengyun.text.english.dictionary_format import FEATURES_AT, HIDDEN_LAYERS, OUTPUTS_AT, WIDTH


@kernel
def _add_weights(total: F32, weights: I8, scales: F32, row: int, amount: np.float32) -> None:
    values, scale = weights[row * WIDTH :], amount * scales[row]
    for column in range(WIDTH):
        total[column] += scale * np.float32(values[column])


@entry
def score_sounds(
    weights: I8, scales: F32, features: I32, choices: I32, scores: F32, scratch: F32
) -> int:
    """`scratch` holds 2 * WIDTH numbers. Each hidden layer adds to the one below."""
    state, below = scratch[:WIDTH], scratch[WIDTH:]
    for unit in range(WIDTH):
        state[unit] = 0
    for feature in features:
        _add_weights(state, weights, scales, FEATURES_AT + feature, np.float32(1))
    for layer in range(HIDDEN_LAYERS):
        for unit in range(WIDTH):
            below[unit] = state[unit]
        _add_weights(state, weights, scales, layer * (WIDTH + 1) + WIDTH, np.float32(1))
        for unit in range(WIDTH):
            if below[unit] > 0:
                _add_weights(state, weights, scales, layer * (WIDTH + 1) + unit, below[unit])
    for at in range(len(choices)):
        row, total = OUTPUTS_AT + choices[at], np.float32(0)
        for unit in range(WIDTH):
            total += max(state[unit], np.float32(0)) * np.float32(weights[row * WIDTH + unit])
        scores[at] = total * scales[row]
    return 0
