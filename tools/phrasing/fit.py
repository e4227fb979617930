"""Fits the weights: a conditional random field for words and phrases, a regression for pauses."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse, special

from phrasing.labelled import NONE, PHRASE, UNKNOWN, WORD, Example
from shengyun.old_native.kernel import I32, kernel
from shengyun.text.phrasing import model_format as mf
from shengyun.text.phrasing.lattice_kernel import NO_BREAK, backward, forward

Floats = NDArray[Any]
_LENGTHS = mf.ENDINGS * mf.STATES


def design(keys: I32, vocabulary: I32) -> Any:
    """A sparse matrix: which features of the ascending `vocabulary` each junction has."""
    rows, columns = np.nonzero(keys >= 0)
    distinct, inverse = np.unique(keys[rows, columns], return_inverse=True)
    places = np.searchsorted(vocabulary, distinct).clip(max=len(vocabulary) - 1)
    present = (vocabulary[places] == distinct)[inverse]
    entries = np.ones(present.sum()), (rows[present], places[inverse][present])
    return sparse.csr_matrix(entries, shape=(len(keys), len(vocabulary)))


def word_ends(examples: Sequence[Example]) -> NDArray[np.bool_]:
    sizes = np.concatenate([example.words for example in examples]) & mf.SIZE_MASK
    ends = np.zeros(sizes.sum(), bool)
    ends[np.cumsum(sizes) - 1] = True
    return ends


def _minimise(loss: Callable[[Floats], tuple[float, Floats]], size: int, steps: int) -> Floats:
    options = {"maxiter": steps, "maxcor": 6}
    found = optimize.minimize(loss, np.zeros(size), jac=True, method="L-BFGS-B", options=options)
    return np.asarray(found.x)


def _step_sizes(matrix: Any, penalty: float) -> Floats:
    """Scaling by curvature lets rare and common features converge together."""
    return np.asarray(1 / np.sqrt(penalty + 0.01 * np.asarray(matrix.sum(axis=0)).ravel()))


def fit_regression(matrix: Any, truth: NDArray[np.bool_], penalty: float) -> Floats:
    scale = _step_sizes(matrix, penalty)

    def loss(scaled: Floats) -> tuple[float, Floats]:
        weights = scaled * scale
        scores = matrix @ weights
        value = np.logaddexp(0, scores).sum() - scores[truth].sum()
        slope = matrix.T @ (special.expit(scores) - truth) + penalty * weights
        return value + penalty / 2 * weights @ weights, slope * scale

    return _minimise(loss, len(scale), 50) * scale


@kernel
def expectations(factors: Floats, lengths: Floats, ends: Floats) -> tuple[float, Floats, Floats]:
    """Over all clauses: the log of the lattices' sums, the chances, and the uses of lengths."""
    chances: Floats = np.zeros(len(factors))
    uses: Floats = np.zeros(_LENGTHS)
    ahead: Floats = np.zeros(2 * mf.STATES)
    total, start = 0.0, 0
    for end in ends:
        part = slice(start * mf.COLUMNS, end * mf.COLUMNS)
        reach: Floats = np.zeros((end - start) * mf.STATES)
        totals: Floats = np.zeros(end - start)
        forward(factors[part], lengths, reach, totals)
        backward(factors[part], lengths, reach, totals, chances[part], uses, ahead)
        total += np.log(totals).sum()
        start = end
    return total, chances, uses


def _paths(examples: Sequence[Example], sealed: Floats, ends: Floats) -> tuple[Floats, Floats]:
    """The steps that the engine may take at each junction, and those that the labels allow."""
    levels = np.concatenate([example.levels for example in examples])
    possible = np.ones((len(levels), mf.COLUMNS))
    possible[:, mf.FOR_WORD], possible[:, mf.FOR_PHRASE] = ~sealed, ~sealed & word_ends(examples)
    possible[ends - 1] = 0, 1, 1, 0
    levels = np.where(possible[:, mf.FOR_PHRASE], levels, np.minimum(levels, WORD))
    levels[sealed], levels[ends - 1] = NONE, PHRASE
    labelled = possible.copy()
    labelled[:, NO_BREAK] *= levels <= NONE
    labelled[:, mf.FOR_WORD] *= (levels == WORD) | (levels == UNKNOWN)
    labelled[:, mf.FOR_PHRASE] *= (levels >= PHRASE) | (levels == UNKNOWN)
    return possible, labelled


def fit_field(
    matrix: Any, examples: Sequence[Example], penalties: Sequence[float], prior: Floats
) -> tuple[Floats, Floats]:
    """The first three columns of weights, drawn towards `prior`, and the factors for lengths."""
    ends = np.cumsum([len(example.text) for example in examples])
    possible, labelled = _paths(examples, matrix.getnnz(axis=1) == 0, ends)
    columns = np.stack([_step_sizes(matrix, penalty) for penalty in penalties], axis=1)
    scale = np.append(columns, np.full(_LENGTHS, 0.15))
    pull = np.append(np.tile(penalties, matrix.shape[1]), np.full(_LENGTHS, 1.0))

    def loss(scaled: Floats) -> tuple[float, Floats]:
        weights = scaled * scale
        scores = np.zeros(possible.shape)
        scores[:, :3] = matrix @ (weights[:-_LENGTHS].reshape(-1, 3) + prior)
        scores[:, mf.FOR_PHRASE] += scores[:, mf.FOR_WORD]
        factors, lengths = np.exp(scores.clip(-30, 30)), np.exp(weights[-_LENGTHS:])
        free = expectations((factors * possible).ravel(), lengths, ends)
        held = expectations((factors * labelled).ravel(), lengths, ends)
        errors = (free[1] - held[1]).reshape(-1, mf.COLUMNS)[:, :3]
        slope = np.append(matrix.T @ errors, free[2] - held[2]) + pull * weights
        return free[0] - held[0] + pull @ weights**2 / 2, slope * scale

    weights = _minimise(loss, len(scale), 60) * scale
    return weights[:-_LENGTHS].reshape(-1, 3) + prior, np.exp(weights[-_LENGTHS:])
