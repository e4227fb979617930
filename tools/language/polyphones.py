"""Makes the tables of `core/language/polyphones.py`."""

from array import array
from collections.abc import Iterable
from itertools import accumulate, chain, pairwise

from language import lexicon_source as source
from language.kept import Kept
from language.rules import section_numbers, surnames
from shengyun.core.language.polyphones import (
    EMBEDDING,
    MEANING,
    NO_OUTPUT,
    UNTAUGHT,
    Choice,
    Network,
    Output,
    Polyphone,
)
from shengyun.core.sounds import syllable_code
from shengyun.native.kernel import size_of


def _rows(table: memoryview, width: int, numbers: Iterable[int]) -> bytes:
    return b"".join(table[number * width :][:width] for number in numbers)


def _clues(least: int) -> dict[str, bytes]:
    starts, clues = (source.sections()[name].cast("i") for name in ("lessons", "clues"))
    weights = source.sections()["clues"].cast("b")[::4]
    kept = [
        [clues[at] for at in range(*ends) if abs(weights[at]) >= least] for ends in pairwise(starts)
    ]
    return {
        "lessons": array("i", accumulate(map(len, kept), initial=0)).tobytes(),
        "clues": array("i", chain.from_iterable(kept)).tobytes(),
    }


def tables(kept: Kept) -> dict[str, bytes]:
    stored, names, sections = source.sections(), source.syllables(), section_numbers()
    candidates, named = stored["candidates"].cast("H"), surnames()
    polyphones, choices = [Polyphone()], list[Choice]()
    outputs = {NO_OUTPUT: NO_OUTPUT}  # only those that a choice has are kept
    for character, offset in source.polyphones():
        count, lesson, trust = (
            (0, UNTAUGHT, 0) if offset == source.RULED else candidates[offset : offset + 3]
        )
        surname = syllable_code(named[character]) if character in named else 0
        polyphones.append(
            Polyphone(sections[character], surname, len(choices), lesson, trust, count)
        )
        for at in range(offset + 3, offset + 3 + 3 * count, 3):
            reading, output, cost = candidates[at : at + 3]
            output = outputs.setdefault(output, len(outputs) - 1)
            choices.append(Choice(syllable_code(names[reading]), output, cost))
    weights, size = stored["weights"], size_of(Network)
    network = {
        "network": bytes(weights[:size]),
        "embeddings": _rows(stored["embeddings"], EMBEDDING, kept.rows),
        "outputs": _rows(weights[size:], size_of(Output), list(outputs)[1:]),
    }
    return {
        "polyphones": b"".join(map(bytes, polyphones)),
        "choices": b"".join(map(bytes, choices)),
        "meanings": _rows(stored["meanings"], MEANING, kept.rows),
        "affinities": bytes(stored["affinities"]),
        **_clues(kept.least_clue),
        **(network if kept.has_polyphone_network else dict.fromkeys(network, b"")),
    }
