"""Converts g2pM's published weights to the layout that the polyphone kernel reads."""

import pickle
from typing import Any, NamedTuple

import numpy as np

from tools.data.lexicon.sources import package_file

_SPECIAL_ROWS = ("시", "끝", "<UNK>")  # g2pM's names for BEGIN_ROW, END_ROW and UNKNOWN_ROW


class Model(NamedTuple):
    rows: dict[str, int]
    outputs: dict[str, int]
    embeddings: bytes
    weights: bytes


def _load(name: str) -> Any:
    return pickle.loads(package_file("g2pM", f"{name}.pkl").read_bytes())


def convert() -> Model:
    state, vocabulary, classes = _load("np_ckpt"), _load("char2idx"), _load("class2idx")
    names = [*_SPECIAL_ROWS, *sorted(c for c in vocabulary if len(c) == 1)]
    embeddings = state["embedding.weight"][[vocabulary[name] for name in names]]
    step = np.abs(embeddings).max() / 127  # moved into the input weights
    matrices = []
    for suffix in ("l0", "l0_reverse"):
        bias = state[f"lstm.bias_ih_{suffix}"] + state[f"lstm.bias_hh_{suffix}"]
        inputs, recurrent = state[f"lstm.weight_ih_{suffix}"], state[f"lstm.weight_hh_{suffix}"]
        matrices += [inputs.T * step, recurrent.T, bias]
    matrices += [state["logit_layer.0.weight"].T, state["logit_layer.0.bias"]]
    matrices.append(np.column_stack([state["logit_layer.2.weight"], state["logit_layer.2.bias"]]))
    return Model(
        {name: row for row, name in enumerate(names)},
        {name.replace("u:", "v"): output for name, output in classes.items()},
        np.rint(embeddings / step).astype("i1").tobytes(),
        b"".join(matrix.astype("<f4").tobytes() for matrix in matrices),
    )
