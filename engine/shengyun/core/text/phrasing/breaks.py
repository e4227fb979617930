"""Turns the break model's probabilities into boundaries, sandhi bonds and the gains of pauses."""

from shengyun.core.formats.language.phrasing import (
    BREAK_WEIGHT_SCALE,
    FOR_PAUSE,
    FOR_PHRASE,
    FOR_SINGLE,
    FOR_WORD,
    MAX_TEMPLATES,
    Lengths,
    Phrasing,
)
from shengyun.core.maths import clamp, exp, log
from shengyun.core.phonology.phrase import IN_WORD, LEXICAL_WORD, PROSODIC_PHRASE, PROSODIC_WORD
from shengyun.core.text.clause.positions import MAX_POSITIONS, PART_BEGINS, Position
from shengyun.core.text.phrasing.features import (
    ClauseFacts,
    JunctionFacts,
    describe_junction,
    describe_words,
    feature_key,
    is_unbreakable,
    look_up_weights,
    may_break_before,
)
from shengyun.core.text.phrasing.lattice import LatticeNode, backward, forward
from shengyun.native.kernel import Record, Span, i32, kernel, room, u8, view

GAIN_SCALE = 1000  # stands for a probability of 1, or for one nat in a log probability
FORBIDDEN_GAIN = -1000 * GAIN_SCALE  # the gain of a break that is made only where no other will do
PENALTY_GAIN = -5 * GAIN_SCALE
# The bond where a breath is likely. Between words a bond is otherwise up to 2 * GAIN_SCALE.
NO_BOND = -1
_BETWEEN_PARTS, _INSIDE_PART = 2 * GAIN_SCALE + 1, 2 * GAIN_SCALE + 2
_USUAL_WORD_LIMIT, _USUAL_PHRASE_LIMIT = 4, 9  # beyond these, a less likely break is taken
_MAX_LOG_ODDS = 10.0  # nats; keeps products within a float
_FORCED_GAIN = 10 * GAIN_SCALE  # the gain of a prosodic word's end where a phrase ends


class Junction(Record):
    """The scores of the place between a position and the next."""

    gain: int  # the log probability of a pause here, times GAIN_SCALE
    bond: int  # how closely its two sides are bound; sandhi starts at the closest
    pause_odds: float  # multiplies the odds of a phrase's end, to give those of a pause
    best: int  # the total gain of the best segmentation that ends here
    origin: int  # the position where that segmentation's last piece starts


class _BreakScratch(Record):
    """Scratch memory for predicting a clause's breaks."""

    clause_facts: ClauseFacts
    facts: Span[JunctionFacts] = room(1)
    nodes: Span[LatticeNode] = room(MAX_POSITIONS)


@kernel
def _odds(weight: int) -> float:
    """Returns the odds for a sum of the model's weights, which are scaled log odds."""
    return exp(clamp(weight / BREAK_WEIGHT_SCALE, _MAX_LOG_ODDS))


@kernel
def _score_junction(
    model: Phrasing, facts: Span[JunctionFacts], node: LatticeNode, junction: Junction
) -> None:
    """Sums the weights of a junction's features into its lattice factors and its pause odds."""
    is_inside, word, phrase, single, pause = facts[0].offset > 0, 0, 0, 0, 0
    for template in model.templates[:MAX_TEMPLATES]:
        if template.is_inside == is_inside:
            weights = look_up_weights(model, feature_key(template, view(facts, i32))).columns
            word, phrase = word + weights[FOR_WORD], phrase + weights[FOR_PHRASE]
            single, pause = single + weights[FOR_SINGLE], pause + weights[FOR_PAUSE]
    node.word_factor, node.single_factor = _odds(word), _odds(single)
    node.phrase_factor = 0.0 if is_inside else _odds(word + phrase)
    junction.pause_odds = _odds(pause)


@kernel
def _fill_lattice(
    model: Phrasing, text: Span[Position], junctions: Span[Junction], work: _BreakScratch
) -> None:
    """Gives the lattice its factors, and sets the boundaries and bonds that the words decide."""
    describe_words(model, text, work.clause_facts)
    word = 0
    for at, position in enumerate(text[1:]):
        node, unbreakable = work.nodes[at], is_unbreakable(text, at + 1)
        word += position.offset == 0
        text[at].boundary = IN_WORD if position.offset or unbreakable else LEXICAL_WORD
        junctions[at].bond = _BETWEEN_PARTS if position.flags & PART_BEGINS else _INSIDE_PART
        node.word_factor, node.phrase_factor, node.single_factor, node.no_break_factor = (
            0.0,
            0.0,
            0.0,
            1.0,
        )
        if not unbreakable and may_break_before(position):
            describe_junction(text, work.clause_facts, word, at + 1, work.facts[0])
            _score_junction(model, work.facts, node, junctions[at])
    node = work.nodes[len(text) - 1]
    node.word_factor, node.phrase_factor, node.single_factor, node.no_break_factor = (
        0.0,
        1.0,
        1.0,
        0.0,
    )
    text[len(text) - 1].boundary, junctions[len(text) - 1].pause_odds = IN_WORD, 0.0


@kernel
def _segment(
    text: Span[Position], junctions: Span[Junction], level: int, comfortable: int, lone_cost: int
) -> None:
    """Finds the segmentation with the most gain, and raises the boundaries at its cuts to `level`.

    A piece pays for each position beyond `comfortable`, and a piece of one position pays
    `lone_cost`.
    """
    for last, junction in enumerate(junctions):
        best, junction.origin = (junctions[last - 1].best if last else 0) - lone_cost, last
        for start in range(last - 1, max(last + 1 - 2 * comfortable, 0) - 1, -1):
            excess = max(last + 1 - start - comfortable, 0)
            value = (junctions[start - 1].best if start else 0) - excess * (GAIN_SCALE // 5)
            if value > best:
                best, junction.origin = value, start
        junction.best = best + max(junction.gain, -2 * GAIN_SCALE)
    last = len(text) - 1
    while last >= 0:
        if junctions[last].gain > FORBIDDEN_GAIN:
            text[last].boundary = max(text[last].boundary, level)
        last = junctions[last].origin - 1


@kernel
def _gain(probability: float, threshold: float) -> int:
    """Returns how far a break's probability is above its threshold, times GAIN_SCALE."""
    return int(GAIN_SCALE * (probability - threshold)) if probability else FORBIDDEN_GAIN


@kernel
def _place_boundaries(
    lengths: Lengths, nodes: Span[LatticeNode], text: Span[Position], junctions: Span[Junction]
) -> None:
    """Places the boundaries of prosodic phrases, and then those of the prosodic words in them."""
    for at, node in enumerate(nodes):
        junctions[at].gain = _gain(node.phrase_probability, lengths.phrase_threshold)
    _segment(text, junctions, PROSODIC_PHRASE, _USUAL_PHRASE_LIMIT, GAIN_SCALE // 10)
    for at, node in enumerate(nodes):
        is_forced = text[at].boundary == PROSODIC_PHRASE
        junctions[at].gain = (
            _FORCED_GAIN if is_forced else _gain(node.word_probability, lengths.word_threshold)
        )
    _segment(text, junctions, PROSODIC_WORD, _USUAL_WORD_LIMIT, 0)
    text[len(text) - 1].boundary = PROSODIC_WORD


@kernel
def predict_breaks(
    model: Phrasing, text: Span[Position], junctions: Span[Junction], scratch: Span[u8]
) -> None:
    """Sets the boundary after each position, and each junction's bond and gain of a pause.

    The clause must not be empty, and its words must be known.
    """
    work, lengths = view(scratch, _BreakScratch)[0], model.lengths[0]
    nodes = work.nodes[: len(text)]
    _fill_lattice(model, text, junctions, work)
    forward(nodes, lengths.factors)
    backward(nodes, lengths.factors, lengths.factors[:0])
    _place_boundaries(lengths, nodes, text, junctions)
    for at, node in enumerate(nodes[: len(text) - 1]):
        junction, phrase = junctions[at], node.phrase_probability
        if not text[at + 1].offset:
            junction.bond = max(int(GAIN_SCALE * (2 - node.word_probability - phrase)), 0)
        junction.gain = FORBIDDEN_GAIN
        if phrase > 0:
            odds = junction.pause_odds * (phrase + 1e-4) / (1 + 1e-3 - phrase)
            junction.gain = int(GAIN_SCALE * log(odds / (1 + odds)))
            junction.gain += PENALTY_GAIN if text[at].boundary == LEXICAL_WORD else 0
    junctions[len(text) - 1].gain = 0
