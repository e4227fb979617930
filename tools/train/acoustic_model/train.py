"""Rewrites data/builder/listener.npz: `python -m tools.train.acoustic_model.train CORPUS...`, a
speaker each.

The corpora are aligned as in a build, so the model learns from its predecessor's alignments after
they were adapted to each speaker.
"""

import argparse
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy import special

from shengyun_builder.align.corpus import Aligned
from shengyun_builder.analysis.spectra import CHANNELS, HOP
from shengyun_builder.analysis.store import fetch
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import phones_of
from shengyun_builder.common.jobs import default_cache
from shengyun_builder.corpus import open_corpus
from shengyun_builder.recognize import network
from shengyun_builder.units.material import gather_material
from tools.train.acoustic_model.degrade import degrade

SIZES = (len(network.NEARBY) * CHANNELS, 256, 256, network.CLASSES)
ROUNDS, FRAMES_A_SPEAKER, BATCH = 260, 12_000, 384
STEP, DECAY, SMOOTHING = 2e-3, 0.03, 0.05
MAX_SILENCE = 30  # frames kept at each end


def labelled(aligned: Aligned) -> tuple[Array, Array]:
    (bands,) = fetch(aligned.utterance.analysis, "fbank")
    phones = phones_of(aligned.utterance.phrases)
    labels, bounds = np.zeros(len(bands), int), (aligned.bounds + HOP // 2) // HOP
    for phone, (start, end) in zip(phones.tolist(), bounds.clip(0, len(bands)), strict=True):
        thirds = (np.arange(end - start) + 0.5) * network.THIRDS // max(end - start, 1)
        labels[start:end] = phone * network.THIRDS + thirds
    kept = slice(max(bounds[0, 0] - MAX_SILENCE, 0), bounds[-1, 1] + MAX_SILENCE)
    return bands[kept], labels[kept]


def draw(speakers: list[list[tuple[Array, Array]]], chance: np.random.Generator) -> list[Array]:
    """Shuffled inputs and labels, as many from each speaker."""
    inputs, labels = [], []
    for own in speakers:
        count = 0
        while count < FRAMES_A_SPEAKER:
            bands, wanted = degrade(*own[chance.integers(len(own))], chance)
            inputs.append(network.in_context(network.normalised(bands)))
            labels.append(wanted)
            count += len(wanted)
    order = chance.permutation(sum(map(len, labels)))
    return [np.concatenate(parts)[order] for parts in (inputs, labels)]


def gradients(layers: list[Array], inputs: Array, labels: Array) -> list[Array]:
    *seen, logits = network.activations(layers, inputs)
    errors, found = special.softmax(logits, axis=1) - SMOOTHING / network.CLASSES, list[Array]()
    errors[np.arange(len(labels)), labels] -= 1 - SMOOTHING
    for layer, given in zip(layers[::-1], seen[::-1], strict=True):
        found.insert(0, np.vstack([given.T @ errors, errors.sum(axis=0)]))
        if given is not inputs:
            errors = errors @ layer[:-1].T * (given > 0)
    return found


def train(speakers: list[list[tuple[Array, Array]]]) -> list[Array]:
    """The layers, by Adam, and the log of each class's share."""
    chance, counts = np.random.default_rng(0), np.full(network.CLASSES, 1e3)
    layers = [chance.standard_normal((a + 1, b), np.float32) / a**0.5 for a, b in pairwise(SIZES)]
    means, squares = ([np.full_like(layer, start) for layer in layers] for start in (0, 1))
    for number in range(ROUNDS):
        inputs, labels = draw(speakers, chance)
        counts += np.bincount(labels, minlength=network.CLASSES)
        step = STEP * (1 - number / ROUNDS)
        for at in range(0, len(labels) - BATCH, BATCH):
            slopes = gradients(layers, inputs[at : at + BATCH], labels[at : at + BATCH])
            for layer, slope, mean, square in zip(layers, slopes, means, squares, strict=True):
                mean += 0.1 * (slope - mean)
                square += 0.01 * (slope * slope + 1e-8 - square)
                layer -= step * (mean / np.sqrt(square) + DECAY * layer)
        right = network.activations(layers, inputs[-2000:])[-1].argmax(axis=1) == labels[-2000:]
        print(f"round {number + 1} of {ROUNDS}: {right.mean():.0%} of frames right", end="\r")
    return [*layers, np.log(counts / counts.sum())]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, nargs="+")
    speakers = []
    for path in parser.parse_args().corpora:
        corpus = gather_material(open_corpus(path), default_cache()).corpus
        speakers.append([labelled(aligned) for aligned in corpus])
    np.savez_compressed(network.MODEL, *(values.astype(np.float16) for values in train(speakers)))


if __name__ == "__main__":
    main()
