"""The chain of HMM states that one utterance's reading allows."""

from typing import NamedTuple

import numpy as np

from shengyun.core.phonology.phones import (
    CODA,
    ENGLISH_LIKE,
    ERHUA_TAIL,
    FIRST_ENGLISH,
    FIRST_FINAL,
    MEDIAL,
    PHONE_ID,
    PHONES,
    SILENCE,
    SORT,
    UNSTRESSED,
    VOWEL,
)
from shengyun.core.phonology.phrase import IN_WORD
from shengyun.runtime.analysis.phrases import Phrase
from shengyun_builder.bridge.columns import PARTNER, PHONE, SYLLABLE, TONE
from shengyun_builder.common.arrays import Array
from shengyun_builder.common.context_rows import context_rows
from shengyun_builder.recognize.network import THIRDS

PAUSE = -1
SILENCE_STATE = 0
INITIAL_STATES, FINAL_STATES = 3, 5
# Frames that a pause lasts at least, and the log-likelihood that taking it costs.
AT_PUNCTUATION, BETWEEN_WORDS, INSIDE_WORD = (3, 0.0), (7, 10.0), (10, 30.0)
# A phone's states come in variants: an initial's by the final after it, a final's by whether
# it has an initial, and an English phone's by stress and by its side of the vowel.
VARIANTS = 4
# A pause is whichever of these fits: stillness, room noise or breath.
SILENCE_STATES = SILENCE_STATE + VARIANTS * np.arange(3)
STATE_COUNT = len(PHONES) * VARIANTS * FINAL_STATES


class Graph(NamedTuple):
    states: Array  # the model state at each link of the chain
    units: Array  # the unit at each link, or PAUSE
    skips: Array  # the earlier link from which a pause can be jumped to this one, or -1
    costs: Array  # of entering each link from the one before it


def _states(row: list[int]) -> range:
    phone, partner, count = row[PHONE], row[PARTNER], INITIAL_STATES
    if phone >= FIRST_ENGLISH:
        variant = int(row[TONE] == CODA) + 2 * (row[TONE] == UNSTRESSED)
    elif phone < FIRST_FINAL:
        variant = MEDIAL[partner]
    else:
        variant, count = int(partner == SILENCE), count if phone == ERHUA_TAIL else FINAL_STATES
    first = (phone * FINAL_STATES) * VARIANTS + variant
    return range(first, first + count * VARIANTS, VARIANTS)


def broader_states() -> Array:
    """For each state without its variants, the one to lean on: an English phone's is Mandarin."""
    states = np.arange(len(PHONES) * FINAL_STATES).reshape(-1, FINAL_STATES)
    for name, (start, end) in ENGLISH_LIKE.items():
        steps = [0, 2, 4] if SORT[PHONE_ID[name]] == VOWEL else [0, 1, 2]
        states[PHONE_ID[name], :3] = states[[PHONE_ID[n] for n in (start, start, end)], steps]
    return states.ravel()


def network_classes() -> Array:
    """The class of the acoustic model that each state is part of."""
    steps = np.tile([0, 1, 2, 2, 2], (len(PHONES), 1))
    steps[SILENCE], steps[FIRST_FINAL:ERHUA_TAIL] = 0, [0, 0, 1, 2, 2]
    return np.repeat(THIRDS * np.arange(len(PHONES))[:, None] + steps, VARIANTS)


def build_graph(phrases: list[Phrase]) -> Graph:
    links = [(SILENCE_STATE, PAUSE, -1, 0.0)]
    unit, skip = 0, -1
    for phrase in phrases:
        rows = context_rows(phrase).tolist()
        for row, following in zip(rows, [*rows[1:], None], strict=True):
            for state in _states(row):
                links.append((state, unit, skip, 0.0))
                skip = -1
            unit += 1
            if following and following[SYLLABLE] == row[SYLLABLE]:
                continue
            inside = phrase.syllables[row[SYLLABLE]].boundary == IN_WORD
            frames, cost = (
                (INSIDE_WORD if inside else BETWEEN_WORDS) if following else AT_PUNCTUATION
            )
            skip = len(links) - 1
            links += [(SILENCE_STATE, PAUSE, -1, cost / frames)] * frames
    return Graph(*(np.array(column) for column in zip(*links, strict=True)))
