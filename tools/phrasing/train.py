"""Rebuilds data/text/phrasing.bin from the labelled text and the comma weights in this folder."""

from collections.abc import Sequence

import numpy as np

from phrasing import commas, features, fit, labelled
from shengyun.old_native.kernel import I32
from shengyun.text.phrasing import model_format as mf

DESTINATION = labelled.FOLDER.parent.parent / "data" / "text" / "phrasing.bin"
MOST_ROWS = 56_000
# By column: how hard each weight is drawn to its prior, and that prior as a share of the weight
# for a comma. The labels do not move the last column.
PENALTIES = (8.0, 25.0, 15.0)
COMMA_SHARES = (0.15, 0.5, 0.0, 0.4)
THRESHOLDS = (0.55, 0.4)


def fitted(lines: Sequence[str]) -> tuple[I32, fit.Floats, fit.Floats]:
    """Ascending feature keys, a row of weights for each, and the factors for lengths."""
    clauses = [example for line in lines for example in labelled.examples(line)]
    keys = features.feature_keys(clauses)
    comma_keys, comma_weights = commas.stored()
    vocabulary = np.union1d(features.frequent(keys, 2), comma_keys)
    weights = np.zeros((len(vocabulary), mf.COLUMNS))
    weights[np.searchsorted(vocabulary, comma_keys)] = np.outer(comma_weights, COMMA_SHARES)
    seen = np.isin(vocabulary, keys)
    matrix = fit.design(keys, vocabulary[seen])
    weights[seen, :3], lengths = fit.fit_field(matrix, clauses, PENALTIES, weights[seen, :3])
    return vocabulary, weights, lengths


def packed(vocabulary: I32, weights: fit.Floats, lengths: fit.Floats) -> bytes:
    known = features.known_words()
    rounded = np.round(weights * mf.WEIGHT_SCALE).clip(-127, 127).astype(int)
    kept = np.argsort(-np.abs(rounded).sum(axis=1), kind="stable")[: MOST_ROWS - len(known)]
    rows = {int(vocabulary[n]): rounded[n].tolist() for n in kept if rounded[n].any()} | known
    numbers = np.append(lengths, THRESHOLDS).astype("<f4")
    return mf.MAGIC + numbers.tobytes() + features.hash_table(rows).astype("<u2").tobytes()


def main() -> None:
    lines = labelled.labelled_lines()
    model = packed(*fitted(lines))
    draft = DESTINATION.with_suffix(".new")
    draft.write_bytes(model)
    draft.replace(DESTINATION)
    print(f"{DESTINATION}: {len(model):,} bytes from {len(lines):,} sentences")


if __name__ == "__main__":
    main()
