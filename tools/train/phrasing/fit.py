"""Fits the weights: a conditional random field for words and phrases, a regression for pauses."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse, special

from shengyun.core.formats.language import phrasing as model
from shengyun.core.maths import log
from shengyun.core.text.clause.positions import MAX_POSITIONS
from shengyun.core.text.phrasing.lattice import LatticeNode, backward, forward
from shengyun.native.kernel import Span, array_of, copy, f32, i32, kernel, view
from tools.train.phrasing.labelled import NONE, PHRASE, UNKNOWN, WORD, Example, Keys

Floats = NDArray[Any]
NO_BREAK = 3  # the column of a factor, after those for a word, a phrase and a single
_LENGTHS = model.ENDING_KINDS * model.STATES


def design(keys: Keys, vocabulary: Keys) -> Any:
    """A sparse matrix: which features of the ascending `vocabulary` each junction has."""
    rows, columns = np.nonzero(keys >= 0)
    distinct, inverse = np.unique(keys[rows, columns], return_inverse=True)
    places = np.searchsorted(vocabulary, distinct).clip(max=len(vocabulary) - 1)
    present = (vocabulary[places] == distinct)[inverse]
    entries = np.ones(present.sum()), (rows[present], places[inverse][present])
    return sparse.csr_matrix(entries, shape=(len(keys), len(vocabulary)))


def word_ends(examples: Sequence[Example]) -> NDArray[np.bool_]:
    return np.array([p.offset == p.size - 1 for example in examples for p in example.text])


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
def _expect(
    factors: Span[f32],
    lengths: Span[f32],
    ends: Span[i32],
    nodes: Span[LatticeNode],
    found: Span[f32],
    uses: Span[f32],
) -> None:
    """`found` gets three chances and a total's log for each junction, and `uses` a clause's row."""
    start = 0
    for number, end in enumerate(ends):
        clause = nodes[: end - start]
        for at in range(len(clause)):
            copy(
                factors[(start + at) * model.SLOT_COLUMNS :][: model.SLOT_COLUMNS],
                view(clause[at:], f32),
            )
        forward(clause, lengths)
        backward(clause, lengths, uses[number * _LENGTHS :][:_LENGTHS])
        for at, node in enumerate(clause):
            row = found[(start + at) * model.SLOT_COLUMNS :]
            row[0], row[1], row[2], row[3] = (
                node.word_probability,
                node.phrase_probability,
                node.single_probability,
                log(node.total),
            )
        start = end


def expectations(factors: Floats, lengths: Floats, ends: Floats) -> tuple[float, Floats, Floats]:
    """Over all clauses: the log of the lattices' sums, the chances, and the uses of lengths."""
    given: Any = (factors.astype(np.float32), lengths.astype(np.float32), ends.astype(np.int32))
    found: Any = np.zeros(len(factors), np.float32)
    uses: Any = np.zeros(len(ends) * _LENGTHS, np.float32)
    _expect(given[0], given[1], given[2], array_of(LatticeNode, MAX_POSITIONS), found, uses)
    return found[3::4].sum(dtype=float), found, uses.reshape(-1, _LENGTHS).sum(axis=0, dtype=float)


def _paths(examples: Sequence[Example], sealed: Floats, ends: Floats) -> tuple[Floats, Floats]:
    """The steps that the engine may take at each junction, and those that the labels allow."""
    levels = np.concatenate([example.levels for example in examples])
    possible = np.ones((len(levels), model.SLOT_COLUMNS))
    possible[:, model.FOR_WORD], possible[:, model.FOR_PHRASE] = (
        ~sealed,
        ~sealed & word_ends(examples),
    )
    possible[ends - 1] = 0, 1, 1, 0
    levels = np.where(possible[:, model.FOR_PHRASE], levels, np.minimum(levels, WORD))
    levels[sealed], levels[ends - 1] = NONE, PHRASE
    labelled = possible.copy()
    labelled[:, NO_BREAK] *= levels <= NONE
    labelled[:, model.FOR_WORD] *= (levels == WORD) | (levels == UNKNOWN)
    labelled[:, model.FOR_PHRASE] *= (levels >= PHRASE) | (levels == UNKNOWN)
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
        scores[:, model.FOR_PHRASE] += scores[:, model.FOR_WORD]
        factors, lengths = np.exp(scores.clip(-10, 10)), np.exp(weights[-_LENGTHS:])
        free = expectations((factors * possible).ravel(), lengths, ends)
        held = expectations((factors * labelled).ravel(), lengths, ends)
        errors = (free[1] - held[1]).reshape(-1, model.SLOT_COLUMNS)[:, :3]
        slope = np.append(matrix.T @ errors, free[2] - held[2]) + pull * weights
        return free[0] - held[0] + pull @ weights**2 / 2, slope * scale

    weights = _minimise(loss, len(scale), 60) * scale
    return weights[:-_LENGTHS].reshape(-1, 3) + prior, np.exp(weights[-_LENGTHS:])
