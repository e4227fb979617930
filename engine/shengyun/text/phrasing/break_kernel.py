"""Turns the model's chances into boundaries, bonds and the places to breathe."""

import math

from shengyun.old_native.kernel import F32, I32, U16, U32, entry, kernel
from shengyun.text.phrase import IN_WORD, PROSODIC_PHRASE, PROSODIC_WORD, WORD
from shengyun.text.phrasing import model_format as mf
from shengyun.text.phrasing.feature_kernel import (
    add_weights,
    describe_junction,
    describe_words,
    is_split,
    may_part,
)
from shengyun.text.phrasing.lattice_kernel import NO_BREAK, backward, forward
from shengyun.text.phrasing.model_format import CERTAIN, COLUMNS, NEVER, STATES

_LONGEST_WORD, _LONGEST_PHRASE = 4, 9  # beyond these, a less likely break is taken
_MOST_ODDS = 10.0  # keeps products within a float
_FORCED = -NEVER // 100


@kernel
def _odds(score: float) -> float:
    return math.exp(min(max(score, -_MOST_ODDS), _MOST_ODDS))


@kernel
def _cut(gains: I32, comfortable: int, lone_cost: int, best: I32, origins: I32) -> None:
    """Replaces the gain of a cut after each position by whether the best cutting has it."""
    count = len(gains)
    best[0] = 0
    for end in range(1, count + 1):
        best[end], origins[end] = best[end - 1] - lone_cost, end - 1
        for start in range(end - 2, max(end - 2 * comfortable, 0) - 1, -1):
            value = best[start] - max(end - start - comfortable, 0) * (CERTAIN // 5)
            if value > best[end]:
                best[end], origins[end] = value, start
        best[end] += max(gains[end - 1], -2 * CERTAIN)
    end = count
    for at in range(count - 1, -1, -1):
        chosen = at + 1 == end
        gains[at] = chosen and gains[at] > NEVER
        if chosen:
            end = origins[end]


@kernel
def _decide(chances: F32, numbers: F32, work: I32, boundaries: I32) -> None:
    """Phrases first, and then the words in them."""
    count = len(boundaries)
    gains, best, origins = work[:count], work[count : 2 * count + 1], work[2 * count + 1 :]
    for at in range(count):
        chance = chances[at * COLUMNS + mf.FOR_PHRASE]
        gains[at] = int(CERTAIN * (chance - numbers[mf.PHRASE_THRESHOLD])) if chance else NEVER
    _cut(gains, _LONGEST_PHRASE, CERTAIN // 10, best, origins)
    for at in range(count):
        chance = chances[at * COLUMNS + mf.FOR_WORD]
        if gains[at]:
            boundaries[at], gains[at] = PROSODIC_PHRASE, _FORCED
        else:
            gains[at] = int(CERTAIN * (chance - numbers[mf.WORD_THRESHOLD])) if chance else NEVER
    _cut(gains, _LONGEST_WORD, 0, best, origins)
    for at in range(count):
        if gains[at]:
            boundaries[at] = max(boundaries[at], PROSODIC_WORD)
    boundaries[count - 1] = PROSODIC_WORD


@kernel
def _score(table: U16, text: U32, words: I32, integers: I32, factors: F32, chances: F32) -> None:
    """Fills the lattice's `factors`, the odds for a pause in `chances`, and what words settle."""
    count = len(text)
    boundaries, bonds = integers[mf.BOUNDARIES * count :], integers[mf.BONDS * count :]
    facts = integers[mf.LISTS * count :]
    known, described = facts[mf.FACTS :], facts[mf.FACTS + count * COLUMNS :]
    describe_words(table, text, words, known, described)
    word = offset = 0
    for at in range(1, count):
        offset += 1
        if offset == words[word] & mf.SIZE_MASK:
            word, offset = word + 1, 0
        flags, row = integers[mf.FLAGS * count + at], (at - 1) * COLUMNS
        scores = factors[row:]
        boundaries[at - 1] = IN_WORD if offset or flags & mf.SEALED else WORD
        if offset:
            bonds[at] = mf.BETWEEN_PARTS if is_split(words[word], offset) else mf.INSIDE_PART
        if flags & mf.SEALED or not may_part(words[word], offset):
            scores[NO_BREAK] = 1
            continue
        describe_junction(text, words, known, described, word, offset, at, facts)
        facts[mf.GAP] = flags & mf.SPACED
        add_weights(table, facts, offset > 0, scores)
        chances[row + mf.FOR_PAUSE] = _odds(scores[mf.FOR_PAUSE])
        phrase = scores[mf.FOR_WORD] + scores[mf.FOR_PHRASE]
        scores[mf.FOR_PHRASE] = 0.0 if offset else _odds(phrase)
        scores[mf.FOR_WORD] = _odds(scores[mf.FOR_WORD])
        scores[mf.FOR_SINGLE], scores[NO_BREAK] = _odds(scores[mf.FOR_SINGLE]), 1
    last = (count - 1) * COLUMNS
    factors[last + mf.FOR_PHRASE] = factors[last + mf.FOR_SINGLE] = 1


@entry
def predict_breaks(
    numbers: F32, table: U16, text: U32, words: I32, integers: I32, floats: F32
) -> int:
    """Fills the lists in `integers`. It and `floats` are zeroed, but for the flags."""
    count, size = len(text), len(text) * COLUMNS
    boundaries = integers[mf.BOUNDARIES * count : (mf.BOUNDARIES + 1) * count]
    bonds, gains = integers[mf.BONDS * count :], integers[mf.PAUSE_GAINS * count :]
    factors, chances = floats[:size], floats[size : 2 * size]
    totals, reach = floats[2 * size : 2 * size + count], floats[2 * size + count :]
    _score(table, text, words, integers, factors, chances)
    forward(factors, numbers, reach, totals)
    backward(factors, numbers, reach, totals, chances, floats[:0], reach[count * STATES :])
    _decide(chances, numbers, integers[mf.LISTS * count :], boundaries)
    for at in range(count - 1):
        word, phrase = chances[at * COLUMNS + mf.FOR_WORD], chances[at * COLUMNS + mf.FOR_PHRASE]
        if not bonds[at + 1]:
            bonds[at + 1] = max(int(CERTAIN * (2 - word - phrase)), 0)
        gains[at] = NEVER
        if phrase:
            odds = chances[at * COLUMNS + mf.FOR_PAUSE] * (phrase + 1e-4) / (1 + 1e-3 - phrase)
            gains[at] = int(CERTAIN * math.log(odds / (1 + odds)))
            gains[at] += mf.RELUCTANT if boundaries[at] == WORD else 0
    return 0


@entry
def choose_pauses(gains: I32, spoken: I32, costs: I32, longest: int, origins: I32) -> int:
    """Finds where the breath that ends before each position, or with the last, best begins.

    `spoken` counts the syllables before each position, or is empty if each has one. `costs` is
    by their number in a breath, and none has over `longest` positions. `origins` holds
    2 * (len(gains) + 1).
    """
    totals = origins[len(gains) + 1 :]
    totals[0] = 0
    for end in range(1, len(gains) + 1):
        best = -(1 << 60)
        for start in range(max(end - longest, 0), end):
            length = spoken[end] - spoken[start] if len(spoken) else end - start
            value = totals[start] - costs[min(length, len(costs) - 1)]
            if value > best:
                best, origins[end] = value, start
        totals[end] = best + gains[end - 1]
    return 0
