"""The break model's arithmetic, and that the committed model is the one its sources describe."""

from itertools import product
from pathlib import Path

import numpy as np
import pytest

from shengyun.core.formats.language import phrasing as mf
from shengyun.core.phonology.phrase import LEXICAL_WORD
from shengyun.runtime.analysis.phrases import read
from shengyun.runtime.resources import data_path
from tools.train.phrasing import features, labelled
from tools.train.phrasing.fit import NO_BREAK, expectations


def weight_of_path(levels, factors, lengths):
    weight, word, phrase = 1.0, 0, 0
    for at, level in enumerate(levels):
        state = min(phrase, mf.PHRASE_LENGTHS - 1) * mf.WORD_LENGTHS
        state += min(word, mf.WORD_LENGTHS - 1)
        first, last = phrase == at, at == len(levels) - 1
        ending = mf.ENDS_PHRASE + first + 2 * last if level == 2 else mf.ENDS_WORD
        weight *= factors[at, (NO_BREAK, mf.FOR_WORD, mf.FOR_PHRASE)[level]]
        if level:
            weight *= lengths[ending * mf.STATES + state]
            weight *= 1 if word else factors[at, mf.FOR_SINGLE]
        word, phrase = 0 if level else word + 1, 0 if level == 2 else phrase + 1
    return weight


@pytest.mark.parametrize("count", [1, 2, 7])
def test_the_lattice_sums_every_path(count):
    chance = np.random.default_rng(count)
    factors = chance.uniform(0.2, 3, (count, mf.SLOT_COLUMNS))
    factors[-1, [NO_BREAK, mf.FOR_WORD]] = 0
    lengths = chance.uniform(0.2, 3, mf.ENDING_KINDS * mf.STATES)
    paths = np.array([(*levels, 2) for levels in product(range(3), repeat=count - 1)])
    weights = np.array([weight_of_path(path, factors, lengths) for path in paths])
    total, chances, _ = expectations(factors.ravel(), lengths, np.array([count]))
    chances = chances.reshape(factors.shape)
    assert np.exp(total) == pytest.approx(weights.sum(), 1e-4)
    for level, column in ((1, mf.FOR_WORD), (2, mf.FOR_PHRASE)):
        assert chances[:, column] == pytest.approx(weights @ (paths >= level) / weights.sum(), 1e-4)


def test_the_model_has_the_listed_templates():
    templates = features.read_templates().astype("<u2").tobytes()
    assert Path(data_path("text", "phrasing.bin")).read_bytes().endswith(templates)


def test_the_engine_agrees_with_the_labels_it_learned():
    pairs = []
    for line in labelled.labelled_lines()[::10]:
        text, levels = labelled.unmarked(line)
        pairs += [
            (levels.get(s.end, 0), s.boundary - LEXICAL_WORD)
            for phrase in read(text)
            for s in phrase.syllables[:-1]
        ]
    for level, least in ((1, 0.92), (2, 0.75)):
        marked, found = (np.array(pairs) >= level).T
        assert 2 * (marked & found).sum() / (marked.sum() + found.sum()) > least
