"""Trains the polyphone model: `python -m tools.data.lexicon.teach CPP LABELS` rewrites lessons.npz.

Each character has a logistic regression of its own. Run `make lexicon` before and after.
"""

import argparse
import re
from binascii import crc32
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse, special

from shengyun.core.formats.language import polyphones
from shengyun.core.text.clause.positions import AMBIGUOUS, MAX_POSITIONS
from shengyun.core.text.mandarin.polyphone_features import (
    PolyphoneFeatures,
    find_polyphone_features,
)
from shengyun.core.text.mandarin.polyphones import NETWORK_REACH
from tools.data.language.opened import full_language
from tools.data.lexicon import characters, cpp, examples, lessons, sources, words
from tools.data.lexicon.analysis import analyse, choices_of, doubts_of
from tools.data.lexicon.examples import Example

# How much a case counts: one that was written, one of CPP's, a contested word in its dictionary
# reading, a neighbour inside any other word, and a written case that its word settles.
WRITTEN, FROM_CPP, CONTESTED, IN_WORD, WRITTEN_IN_WORD = 1.0, 3.0, 1.5, 0.1, 0.4
FROM_TEACHER = 0.4
MAX_WORDS = 200  # for each reading
# The spread that weights are expected to have.
CLUE_SPREAD, NEARBY_SPREAD, MEANING_SPREAD = 0.8, 0.5, 1.8
USUAL_TRUST, TRUST_SPREAD = 0.55, 0.2
RARITY_SHARE, MAX_HANDICAP = 0.3, 0.8
MIN_WEIGHT = 2  # in steps of 1 / WEIGHT_SCALE
_CLAUSE = re.compile(r"[\u4e00-\u9fffA]+")

Clue = tuple[int, bool]  # its key, and whether it is of a character that is merely near
ALWAYS, IN_A_WORD = (crc32(b""), False), (crc32(b"in a word"), False)


class Case(NamedTuple):
    clues: list[Clue]
    views: NDArray[Any]
    doubts: list[float]  # the network's
    answer: int
    weight: float


def _clause(example: Example) -> Example:
    """Digits and letters stand for what they would be read as."""
    text = re.sub("[A-Za-z]", "A", re.sub(r"\d", "五", example.text))
    clause = next(m for m in _CLAUSE.finditer(text) if m.end() > example.place)
    first = max(clause.start(), example.place - MAX_POSITIONS // 2)
    return Example(
        text[first : clause.end()][:MAX_POSITIONS], example.place - first, example.reading
    )


def describe(example: Example, weight: float, in_word: bool = False) -> Case:
    """A character that its word settles teaches only what its neighbours favour."""
    text, at, reading = _clause(example)
    positions, choices, found = analyse(text), choices_of(text[at]), PolyphoneFeatures()
    find_polyphone_features(
        full_language().lexicon, full_language().polyphones, positions, at, found
    )
    keys = enumerate(found.keys[: found.count])
    clues = [(key % 2**32, place >= found.first_nearby) for place, key in keys]
    answer, views = choices.index(reading), np.array(found.views, float)
    if in_word or positions[at].certainty != AMBIGUOUS:
        inner = clues[1:2] * (at > 0) + clues[2:3] * (at < len(text) - 1)
        views.reshape(2, -1)[:, polyphones.MEANING :] = 0
        weight = weight if in_word else WRITTEN_IN_WORD
        return Case([IN_A_WORD, *inner], views, [0.0] * len(choices), answer, weight)
    first = max(example.place - NETWORK_REACH, 0)
    context = (example.text + "。")[first : example.place + NETWORK_REACH]
    return Case(clues, views, doubts_of(context, example.place - first), answer, weight)


def _is_taught(example: Example) -> bool:
    return example.reading in choices_of(example.text[example.place])


def dictionary_cases() -> Iterator[tuple[str, Case]]:
    cedict = sources.cedict()
    vocabulary, contested = words.collect(cedict, characters.collect(cedict)), words.contested()
    counts: dict[tuple[str, str], int] = defaultdict(int)
    for word, entry in sorted(vocabulary.items(), key=lambda item: -item[1].frequency):
        if len(word) not in (2, 3) or entry.respelled or not _CLAUSE.fullmatch(word):
            continue
        for example in filter(_is_taught, map(Example, [word] * 3, range(3), entry.reading)):
            character = word[example.place]
            counts[character, example.reading] += 1
            if word in contested:
                yield character, describe(example, CONTESTED)
            elif counts[character, example.reading] <= MAX_WORDS:
                yield character, describe(example, IN_WORD, in_word=True)


def cpp_cases(path: Path) -> Iterator[tuple[str, Case]]:
    for text, place, reading, held_out in cpp.cases(path):
        if not held_out and _is_taught(example := Example(text, place, reading)):
            yield text[place], describe(example, FROM_CPP)


def labelled_cases(path: Path) -> Iterator[tuple[str, Case]]:
    for text, place, reading, _ in cpp.cases(path):
        if _is_taught(example := Example(text, place, reading)):
            yield text[place], describe(example, FROM_TEACHER)


def fit(cases: list[Case], choices: int) -> tuple[list[Clue], NDArray[Any], float]:
    """The clues; for each, and each axis of the views, a weight for each choice; and the trust."""
    names = sorted({clue for case in cases for clue in case.clues})
    columns = {name: column for column, name in enumerate(names)}
    used = [columns[clue] for case in cases for clue in case.clues]
    starts = np.cumsum([0, *(len(case.clues) for case in cases)])
    spreads = [NEARBY_SPREAD if is_nearby else CLUE_SPREAD for _, is_nearby in names]
    spread = np.array(spreads + [MEANING_SPREAD] * polyphones.VIEWS * polyphones.MEANING)[:, None]
    present = sparse.csr_matrix((np.ones(len(used)), used, starts), (len(cases), len(names)))
    design = sparse.hstack([present, np.array([case.views for case in cases])]).tocsr()
    wanted = np.eye(choices)[[case.answer for case in cases]]
    counts = np.array([[case.weight] for case in cases])
    doubts = np.array([case.doubts for case in cases])

    def unscaled(flat: NDArray[Any]) -> tuple[NDArray[Any], float]:
        return flat[:-1].reshape(-1, choices) * spread, USUAL_TRUST + TRUST_SPREAD * flat[-1]

    def loss(flat: NDArray[Any]) -> tuple[float, NDArray[Any]]:
        weights, trust = unscaled(flat)
        logs = special.log_softmax(design @ weights - trust * doubts, axis=1)
        errors = counts * (np.exp(logs) - wanted)
        slope = np.append(spread * (design.T @ errors), -TRUST_SPREAD * (errors * doubts).sum())
        return flat @ flat / 2 - (counts * wanted * logs).sum(), slope + flat

    start = np.zeros(len(spread) * choices + 1)
    weights, trust = unscaled(optimize.minimize(loss, start, jac=True, method="L-BFGS-B").x)
    return names, weights, max(trust, 0.0)


def _lessons(names: list[Clue], weights: NDArray[Any]) -> Iterator[lessons.Lesson]:
    # Only differences count, so the first reading needs no weights.
    steps = (
        ((weights - weights[:, :1]) * polyphones.POLYPHONE_WEIGHT_SCALE)
        .round()
        .clip(-127, 127)
        .astype(np.int8)
    )
    keys = np.array([key >> 8 << 8 for key, _ in names], "<u4")
    for column in steps.T:
        own = column[: len(names)]
        entries = (keys | own.view(np.uint8))[np.abs(own) >= MIN_WEIGHT]
        yield column[len(names) :], np.sort(entries)


def _commonness(character: str) -> NDArray[Any]:
    """The written cases favour rare readings, so each is handicapped by how rare it is in prose."""
    counts = np.array([_counts_in_prose()[character, r] + 1.0 for r in choices_of(character)])
    return np.asarray(np.maximum(RARITY_SHARE * np.log(counts / counts.max()), -MAX_HANDICAP))


@cache
def _counts_in_prose() -> Counter[tuple[str, str]]:
    return Counter((text[at], reading) for text, at, reading in examples.written("in_sentences"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cpp", type=Path, help="CPP's dev set, of which half is learned from")
    parser.add_argument("labels", type=Path, help="what `teacher.py` wrote")
    arguments, cases = parser.parse_args(), defaultdict(list)
    written = ((e.text[e.place], describe(e, WRITTEN)) for e in examples.written())
    given = (*cpp_cases(arguments.cpp), *labelled_cases(arguments.labels))
    for character, case in (*written, *given, *dictionary_cases()):
        cases[character].append(case)
    learned: dict[str, lessons.Lesson] = {}
    trusts = {}
    for character, own in cases.items():
        names = [character + reading for reading in choices_of(character)]
        found, weights, trusts[character] = fit(own, len(names))
        if character in examples.taught():
            weights[found.index(ALWAYS)] += _commonness(character)
        learned.update(zip(names, _lessons(found, weights), strict=True))
    lessons.save(learned, trusts)


if __name__ == "__main__":
    main()
