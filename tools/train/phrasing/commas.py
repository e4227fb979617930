"""Learns where writers put commas: `python -m tools.train.phrasing.commas TEXT...` rewrites
commas.npz.

Each TEXT has a sentence a line. The weights are kept and the text is not; they must be learned
again when a template is added, or a class or the hash changes.
"""

import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from tools.train.phrasing import features, fit, labelled
from tools.train.phrasing.labelled import Keys

WEIGHTS = labelled.FOLDER / "commas.npz"
_PENALTY, _MIN_COUNT, _STEP = 8.0, 4, 0.02


def learn(lines: Sequence[str]) -> tuple[Keys, fit.Floats]:
    """Ascending feature keys, and their log odds of a comma or a labelled breath."""
    joined = [e for line in lines for e in labelled.examples(labelled.without_commas(line))]
    between = fit.word_ends(joined)
    between[np.cumsum([len(example.text) for example in joined]) - 1] = False
    keys = features.feature_keys(joined)[between]
    vocabulary = features.frequent(keys, _MIN_COUNT)
    truth = np.concatenate([example.levels for example in joined])[between] == labelled.PAUSE
    return vocabulary, fit.fit_regression(fit.design(keys, vocabulary), truth, _PENALTY)


def stored() -> tuple[Keys, fit.Floats]:
    with np.load(WEIGHTS) as file:
        return np.cumsum(file["key_steps"], dtype=np.int32), file["weights"] * _STEP


def main() -> None:
    if len(sys.argv) < 2:
        raise SystemExit(__doc__)
    text = "\n".join(Path(name).read_text("utf-8") for name in sys.argv[1:])
    lines = [line.replace(" ", "_").replace("/", "_") for line in text.splitlines()]
    keys, weights = learn(lines)
    steps = np.round(weights / _STEP).clip(-127, 127).astype(np.int8)
    kept = np.abs(steps) > 1
    key_steps = np.diff(keys[kept], prepend=0).astype(np.int32)
    np.savez_compressed(WEIGHTS, key_steps=key_steps, weights=steps[kept])
    print(f"{WEIGHTS}: {kept.sum():,} weights from {len(lines):,} sentences")


if __name__ == "__main__":
    main()
