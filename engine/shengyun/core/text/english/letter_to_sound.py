"""Predicts the phones of a word that the dictionary lacks, by beam search with a small network."""

from shengyun.core.formats.language.english import (
    FEATURES_AT,
    HIDDEN_LAYERS,
    MAX_OUTPUTS,
    OUTPUTS_AT,
    WIDTH,
    English,
)
from shengyun.core.maths import exp, log
from shengyun.core.phonology.sounds import (
    PRIMARY_BITS,
    SECONDARY_BITS,
    STRESS_MASK,
    UNSTRESSED_BITS,
)
from shengyun.core.text.english.dictionary import phones_of
from shengyun.core.text.english.letter_features import (
    HISTORY_FEATURES,
    SPELLING_FEATURES,
    OutputHistory,
    history_features,
    letter_number,
    spelling_features,
    update_history,
)
from shengyun.core.text.english.strings import LONGEST_STRING, String, contents, extend
from shengyun.native.kernel import (
    Record,
    Span,
    Table,
    clear,
    copy,
    f32,
    i16,
    kernel,
    room,
    trusted,
    u8,
)

MAX_G2P_LETTERS = 28  # letters
_G2P_BEAM_WIDTH = 4
_G2P_BEAM_MARGIN = 5.0  # nats; a reading this much worse than the best is dropped


class _Hypothesis(Record):
    """One hypothesis of the beam search: an output for each letter so far."""

    cost: float  # nats
    history: OutputHistory
    outputs: Span[u8] = room(MAX_G2P_LETTERS)  # for each letter


class G2pScratch(Record):
    """Scratch memory for the network's layers and for the beam."""

    spelling: Span[f32] = room(WIDTH)  # the share of `state` that all paths have
    state: Span[f32] = room(WIDTH)
    below: Span[f32] = room(WIDTH)
    scores: Span[f32] = room(MAX_OUTPUTS)
    features: Span[i16] = room(SPELLING_FEATURES)
    paths: Span[_Hypothesis] = room(_G2P_BEAM_WIDTH)
    grown: Span[_Hypothesis] = room(_G2P_BEAM_WIDTH + 1)


@kernel
def _add_row(english: English, total: Span[f32], row: int, amount: float) -> None:
    """Adds `amount` times one row of the quantized weights to `total`."""
    weights = trusted(english.weights[row * WIDTH : (row + 1) * WIDTH])
    scale = amount * english.scales[row]
    for column, weight in enumerate(weights):
        total[column] += scale * weight


@kernel
def _score(
    english: English, network: G2pScratch, history: OutputHistory, choices: Table[u8]
) -> float:
    """Fills `scores` with a logit for each of `choices`, and returns their log-sum-exp."""
    state, below, scores = network.state, network.below, network.scores[: len(choices)]
    copy(network.spelling, state)
    history_features(history, network.features)
    for feature in network.features[:HISTORY_FEATURES]:
        _add_row(english, state, FEATURES_AT + feature, 1.0)
    for first in range(0, HIDDEN_LAYERS * (WIDTH + 1), WIDTH + 1):  # the layers are residual
        copy(state, below)
        _add_row(english, state, first + WIDTH, 1.0)
        for unit, value in enumerate(below):
            if value > 0:
                _add_row(english, state, first + unit, value)
    best, total = 0.0, 0.0
    for at, output in enumerate(choices):
        row, score = OUTPUTS_AT + output, 0.0
        for unit, weight in enumerate(trusted(english.weights[row * WIDTH : (row + 1) * WIDTH])):
            score += max(state[unit], 0.0) * weight
        scores[at] = score * english.scales[row]
        best = max(best, scores[at]) if at else scores[at]
    for score in scores:
        total += exp(score - best)
    return best + log(total)


@kernel
def _first_with(phones: Table[u8], stress: int) -> int:
    """Returns the index of the first vowel with this stress, or -1."""
    for at, phone in enumerate(phones[:LONGEST_STRING]):
        if phone & STRESS_MASK == stress:
            return at
    return -1


@kernel
def _extend_beam(english: English, network: G2pScratch, count: int, at: int, letter: int) -> int:
    """Extends `count` hypotheses by each output for the letter at `at`.

    Returns how many it keeps.
    """
    number, grown, kept = letter_number(letter), network.grown, 0
    choices = english.choices[english.choice_starts[number - 1] : english.choice_starts[number]]
    for path in network.paths[:count]:
        total = _score(english, network, path.history, choices[:MAX_OUTPUTS])
        for choice, output in enumerate(choices[:MAX_OUTPUTS]):
            phones = phones_of(english, output)[:LONGEST_STRING]
            if path.history.has_main_stress and _first_with(phones, PRIMARY_BITS) >= 0:
                continue
            cost, place = path.cost + (total - network.scores[choice]), kept
            while place and cost < grown[place - 1].cost:
                grown[place] = grown[place - 1]
                place -= 1
            grown[place] = path
            grown[place].cost, grown[place].outputs[at] = cost, output
            update_history(grown[place].history, output, phones)
            kept = min(kept + 1, _G2P_BEAM_WIDTH)
    while kept and grown[kept - 1].cost >= grown[0].cost + _G2P_BEAM_MARGIN:
        kept -= 1
    copy(grown[:kept], network.paths)
    return kept


@kernel
def predict_phones(english: English, network: G2pScratch, lower: Table[u8], phones: String) -> bool:
    """Sets `phones` to the likeliest reading of a word, with exactly one primary stress.

    Returns False if no likely reading has a vowel, or if the language has no network.
    """
    if not len(english.weights):  # a small language has no network
        return False
    word, count, best = lower[:MAX_G2P_LETTERS], 1, network.paths[0]
    clear(best)
    for at in range(len(word) - 1, -1, -1):
        clear(network.spelling)
        spelling_features(word, at, network.features)
        for feature in network.features:
            _add_row(english, network.spelling, FEATURES_AT + feature, 1.0)
        count = _extend_beam(english, network, count, at, word[at])
    for path in network.paths[:count]:
        if path.history.has_main_stress and not best.history.has_main_stress:
            best = path
    phones.count = 0
    for output in best.outputs[: len(word)]:
        extend(phones, phones_of(english, output))
    for stress in (PRIMARY_BITS, SECONDARY_BITS, UNSTRESSED_BITS):
        at = _first_with(contents(phones), stress)
        if at >= 0:
            phones.items[at] += PRIMARY_BITS - stress
            return True
    return False
