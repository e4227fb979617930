"""Gaussian HMMs of initials and finals, adapted to a speaker from where the network hears them."""

from functools import partial
from typing import NamedTuple

import numpy as np

from shengyun_builder.align.graph import (
    PAUSE,
    SILENCE_STATE,
    SILENCE_STATES,
    STATE_COUNT,
    VARIANTS,
    Graph,
    broader_states,
    network_classes,
)
from shengyun_builder.common.arrays import Array, compiled
from shengyun_builder.common.jobs import each

PASSES = 5
PASSES_WITH_VARIANTS = 3
NETWORK_WEIGHT = 2.0
PRIOR_FRAMES = 12  # how strongly a rare state is drawn to its broader model
VARIANCE_FLOOR = 0.02  # of the corpus's own
BROADER, CLASSES = broader_states(), network_classes()


class Example(NamedTuple):
    features: Array
    graph: Graph
    heard: Array  # the network's score for each of the graph's states, in ascending order


class Model(NamedTuple):
    """A state's log-likelihood is linear in a frame's values and their squares."""

    weights: Array
    offsets: Array
    trained: Array  # the states that had frames

    def log_likelihoods(self, moments: Array, states: Array) -> Array:
        return np.asarray(moments @ self.weights[states].T + self.offsets[states])


def moments_of(features: Array) -> Array:
    return np.hstack([features, features**2])


@compiled
def _viterbi(scores: Array, columns: Array, skips: Array, costs: Array) -> Array:
    """The link of each frame, from the first link to the last."""
    frames, links = len(scores), len(columns)
    best = np.full(links, -1e30)
    best[0] = 0
    came_from = np.zeros((frames, links), np.int16)
    for frame in range(1, frames):
        for link in range(links - 1, -1, -1):
            score, source = best[link], link
            if link and best[link - 1] - costs[link] > score:
                score, source = best[link - 1] - costs[link], link - 1
            if skips[link] >= 0 and best[skips[link]] > score:
                score, source = best[skips[link]], skips[link]
            best[link] = score + scores[frame, columns[link]]
            came_from[frame, link] = source
    path = np.full(frames, links - 1)
    for frame in range(frames - 1, 0, -1):
        path[frame - 1] = came_from[frame, path[frame]]
    return path


def fits(frames: int, graph: Graph) -> bool:
    return bool(frames >= np.count_nonzero(graph.units != PAUSE) + 8)


def make_example(features: Array, graph: Graph, heard: Array) -> Example:
    return Example(features, graph, heard[:, CLASSES[np.unique(graph.states)]].astype(np.float16))


def _quiet_states(features: Array) -> Array:
    """Which silence each frame would be, by its level alone."""
    steps = np.percentile(features[:, 0], 90) - np.array([45, 30])
    return np.asarray((features[:, :1] > steps).sum(axis=1))


def best_path(model: Model | None, example: Example) -> tuple[Array, Array]:
    """The link, and the model state, of each frame. With no model, the network alone decides."""
    features, graph, heard = example
    states, columns = np.unique(graph.states, return_inverse=True)
    scores, quietest = NETWORK_WEIGHT * heard.astype(np.float32), _quiet_states(features)
    if model:
        moments = moments_of(features)
        own, quiet = (model.log_likelihoods(moments, some) for some in (states, SILENCE_STATES))
        own[:, states == SILENCE_STATE] = quiet.max(axis=1, keepdims=True)
        scores, quietest = scores + own, quiet.argmax(axis=1)
    path = _viterbi(scores, columns, graph.skips, graph.costs)
    return path, np.where(graph.units[path] == PAUSE, SILENCE_STATES[quietest], graph.states[path])


@compiled
def _accumulate(sums: Array, states: Array, features: Array) -> None:
    width = features.shape[1]
    for frame in range(len(states)):
        sums[states[frame], -1] += 1
        for column in range(width):
            sums[states[frame], column] += features[frame, column]
            sums[states[frame], width + column] += features[frame, column] ** 2


def _estimate(sums: Array, variants: bool) -> Model:
    overall = sums.sum(axis=0) / sums[:, -1].sum()
    shared = sums.reshape(-1, VARIANTS, sums.shape[1]).sum(axis=1) + 2 * overall
    broader = shared[BROADER]
    shared += (
        PRIOR_FRAMES * broader / broader[:, -1:] * (np.arange(len(shared)) != BROADER)[:, None]
    )
    smoothed = np.repeat(shared / shared[:, -1:], VARIANTS, axis=0)
    if variants:
        smoothed = (sums + PRIOR_FRAMES * smoothed) / (sums[:, -1:] + PRIOR_FRAMES)
    (mean, square), (all_mean, all_square) = (
        np.split(m[..., :-1], 2, -1) for m in (smoothed, overall)
    )
    variance = np.maximum(square - mean**2, VARIANCE_FLOOR * (all_square - all_mean**2) + 1e-6)
    return Model(
        np.hstack([mean / variance, -0.5 / variance]).astype(np.float32),
        -0.5 * (mean**2 / variance + np.log(variance)).sum(axis=1).astype(np.float32),
        np.flatnonzero(sums[:, -1]),
    )


def _aligned_states(model: Model | None, example: Example) -> Array:
    return best_path(model, example)[1]


def train(examples: list[Example]) -> Model:
    model = None
    for number in range(PASSES):
        sums = np.zeros((STATE_COUNT, 2 * examples[0].features.shape[1] + 1))
        label = partial(_aligned_states, model)
        labels = each(f"train HMMs {number + 1}/{PASSES}", label, examples)
        for states, example in zip(labels, examples, strict=True):
            _accumulate(sums, states, example.features)
        model = _estimate(sums, variants=number >= PASSES - PASSES_WITH_VARIANTS)
    assert model is not None
    return model
