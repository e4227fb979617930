"""Stores what the polyphone model has learned, and lays it out for the lexicon."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shengyun.core.formats.language.polyphones import MEANING, VIEWS

LESSONS = Path(__file__).with_name("lessons.npz")
VERSE = Path(__file__).with_name("verse.npy")
MEANINGS = Path(__file__).with_name("meanings.npy")

Lesson = tuple[NDArray[Any], NDArray[Any]]  # affinities, and clues with their weights
_NOTHING: Lesson = (np.zeros(VIEWS * MEANING, "i1"), np.zeros(0, "<u4"))


def save(learned: dict[str, Lesson], trusts: dict[str, float]) -> None:
    """A lesson is named by its character and reading."""
    affinities, clues = zip(*learned.values(), strict=True)
    np.savez_compressed(
        LESSONS,
        names=list(learned),
        affinities=affinities,
        clues=np.concatenate(clues),
        characters=list(trusts),
        trusts=list(trusts.values()),
        ends=np.cumsum([len(own) for own in clues]),
    )


def trusts() -> dict[str, float]:
    with np.load(LESSONS) as stored:
        return dict(zip(stored["characters"].tolist(), stored["trusts"].tolist(), strict=True))


def sections(names: list[str]) -> dict[str, bytes]:
    """A reading that is yet to be learned gets an empty lesson."""
    with np.load(LESSONS) as stored:
        own = zip(stored["affinities"], np.split(stored["clues"], stored["ends"][:-1]), strict=True)
        learned = dict(zip(stored["names"].tolist(), own, strict=True))
    affinities, clues = zip(*(learned.get(name, _NOTHING) for name in names), strict=True)
    return {
        "meanings": np.load(MEANINGS).tobytes(),
        "verse": np.load(VERSE).tobytes(),
        "affinities": np.array(affinities).tobytes(),
        "lessons": np.cumsum([0, *map(len, clues)]).astype("<u4").tobytes(),
        "clues": np.concatenate(clues).tobytes(),
    }
