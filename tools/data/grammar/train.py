"""Learns the grammar's weights: `python -m tools.data.grammar.train [TABLE...]` rewrites
weights.tsv.

It is a softmax over the proposals that fit one place, drawn towards the written weights. It learns
from the test cases, and from each TABLE of texts and their readings.
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse

from tools.data.grammar.lattice import Contest, contests
from tools.data.grammar.source import FOLDER, WEIGHTS, read_rules
from tools.data.language.grammar import proposals_of

CASES = [FOLDER.parents[1] / f"tests/text/{name}_cases.tsv" for name in ("normalize", "english")]
SPREAD = 2.0  # that the changes to the written weights are expected to have
TABLE_SHARE = 0.1  # what a line of a TABLE counts for, beside a test case
MIN_CHANGE = 0.1


def _rows(path: Path) -> Iterator[tuple[str, list[str]]]:
    """The last two columns, after a heading."""
    for line in path.read_text("utf-8").split("\n")[1:]:
        if line:
            *_, text, readings = line.replace("\\n", "\n").split("\t")
            yield text, readings.split("|")


def _fit(
    found: list[Contest], counts: list[float], firsts: list[int], priors: NDArray[Any]
) -> NDArray[Any]:
    """A proposal's own weight is in the column `firsts` gives it, and its cues' come next."""
    edges = [edge for contest in found for edge, _ in contest]
    columns = [[firsts[e.proposal] + n for n in (0, *(cue + 1 for cue in e.cues))] for e in edges]
    starts = np.cumsum([0, *map(len, columns)])
    shape = len(edges), len(priors)
    design = sparse.csr_matrix((np.ones(starts[-1]), np.concatenate(columns), starts), shape)
    owners = np.repeat(np.arange(len(found)), list(map(len, found)))
    is_right = np.array([right for contest in found for _, right in contest])

    def loss(changes: NDArray[Any]) -> tuple[float, NDArray[Any]]:
        odds = np.exp(design @ (priors + changes))
        total, right = np.bincount(owners, odds), np.bincount(owners, odds * is_right)
        errors = np.take(counts, owners) * odds * (1 / total[owners] - is_right / right[owners])
        value = np.dot(counts, np.log(total / right)) + changes @ changes / (2 * SPREAD**2)
        return value, design.T @ errors + changes / SPREAD**2

    return np.asarray(optimize.minimize(loss, 0 * priors, jac=True, method="L-BFGS-B").x)


def main() -> None:
    names, priors, firsts = list[str](), list[float](), list[int]()
    for rule in proposals_of(read_rules()):
        firsts.append(len(names))
        names += (f"{rule.key}\t{text}" for text in ("", *(cue.text for cue in rule.cues)))
        priors += (rule.prior, *(cue.prior for cue in rule.cues))
    found, counts = list[Contest](), list[float]()
    for path in (*CASES, *map(Path, sys.argv[1:])):
        for text, readings in _rows(path):
            own = contests(text, readings)
            if own is None and path in CASES and "[[" not in text:
                print(f"no pattern can read {text!r} as {readings[0]}")
            found += own or ()
            counts += [1 if path in CASES else TABLE_SHARE] * len(own or ())
    changes = _fit(found, counts, firsts, np.array(priors))
    lines = [
        f"{n}\t{c:+.1f}\n" for n, c in zip(names, changes, strict=True) if abs(c) >= MIN_CHANGE
    ]
    (FOLDER / WEIGHTS).write_text("proposal\tcue\tlearned change\n" + "".join(lines), "utf-8")
    seen = {firsts[e.proposal] + cue + 1 for contest in found for e, _ in contest for cue in e.cues}
    unseen = [name for at, name in enumerate(names) if at not in seen and at not in firsts]
    print(*(f"no example has the cue {name}" for name in unseen), sep="\n")
    print(f"{len(found):,} choices moved {len(lines)} of {len(names)} weights")


if __name__ == "__main__":
    main()
