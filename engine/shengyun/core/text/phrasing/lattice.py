"""Forward-backward over every way to cut a clause into prosodic words and phrases."""

from shengyun.core.formats.language import phrasing as ph
from shengyun.core.formats.language.phrasing import PHRASE_LENGTHS, STATES, WORD_LENGTHS
from shengyun.native.kernel import Record, Span, clear, f32, kernel, local, room

_LARGEST = 1e36


class LatticeNode(Record):
    """A position and the junction after it. The caller sets the four factors."""

    word_factor: float  # for the end of a prosodic word there
    phrase_factor: float
    single_factor: float  # a further factor, if that word has one syllable
    no_break_factor: float  # for no break
    word_probability: float  # that a prosodic word ends here, with or without its phrase
    phrase_probability: float
    single_probability: float
    total: float  # the sum over all paths is the product of the nodes' totals
    reach: Span[f32] = room(STATES)  # the forward probability of each state, normalized


class _StateBuffer(Record):
    """Room for a value for each state, at two positions."""

    states: Span[f32] = room(2 * STATES)


@kernel
def _phrase_ending(at: int, count: int, phrase: int) -> int:
    """Returns where `lengths` has the factors for a phrase of `phrase` + 1 that ends at `at`."""
    if at == count - 1:
        return STATES * (ph.ENDS_ONLY_PHRASE if phrase == at else ph.ENDS_LAST_PHRASE)
    return STATES * (ph.ENDS_FIRST_PHRASE if phrase == at else ph.ENDS_PHRASE)


@kernel
def forward(nodes: Span[LatticeNode], lengths: Span[f32]) -> None:
    """Runs the forward pass, which fills in each node's `reach` and `total`.

    `lengths` has the factors for the lengths of words and phrases. The last node's `word_factor`
    and `no_break_factor` must be 0.
    """
    clear(nodes[0].reach)
    nodes[0].reach[0] = scale = 1.0
    for at, node in enumerate(nodes):
        onward = nodes[at + 1].reach if at + 1 < len(nodes) else local(_StateBuffer).states
        clear(onward)
        phrase_ends = total = 0.0
        for phrase in range(min(at + 1, PHRASE_LENGTHS)):
            ending, word_ends = _phrase_ending(at, len(nodes), phrase), 0.0
            longer = onward[min(phrase + 1, PHRASE_LENGTHS - 1) * WORD_LENGTHS :]
            for word in range(WORD_LENGTHS):
                state = phrase * WORD_LENGTHS + word
                node.reach[state] = share = node.reach[state] * scale
                longer[min(word + 1, WORD_LENGTHS - 1)] += share * node.no_break_factor
                total += share * node.no_break_factor
                share *= 1.0 if word else node.single_factor
                word_ends += share * lengths[state]
                phrase_ends += share * lengths[ending + state]
            longer[0] += word_ends * node.word_factor
            total += word_ends * node.word_factor
        onward[0] = phrase_ends * node.phrase_factor
        node.total = total + onward[0]
        scale = 1 / node.total


@kernel
def backward(nodes: Span[LatticeNode], lengths: Span[f32], uses: Span[f32]) -> None:
    """Runs the backward pass, which fills in each node's probabilities.

    For training, it adds the expected count of each factor in `lengths` to `uses`, unless that is
    empty.
    """
    both = local(_StateBuffer).states
    clear(both)
    here, ahead = both[:STATES], both[STATES:]
    ahead[0] = 1.0
    for at in range(len(nodes) - 1, -1, -1):
        node, scale = nodes[at], 1 / nodes[at].total
        go_on, new_phrase = node.no_break_factor * scale, node.phrase_factor * scale * ahead[0]
        words = phrases = singles = 0.0
        for phrase in range(min(at + 1, PHRASE_LENGTHS)):
            ending = _phrase_ending(at, len(nodes), phrase)
            longer = ahead[min(phrase + 1, PHRASE_LENGTHS - 1) * WORD_LENGTHS :]
            new_word = node.word_factor * scale * longer[0]
            for word in range(WORD_LENGTHS):
                state, single = phrase * WORD_LENGTHS + word, 1.0 if word else node.single_factor
                ends_word = single * lengths[state] * new_word
                ends_phrase = single * lengths[ending + state] * new_phrase
                going_on = go_on * longer[min(word + 1, WORD_LENGTHS - 1)]
                # A state that cannot be reached might otherwise overflow.
                here[state] = min(going_on + ends_word + ends_phrase, _LARGEST)
                share = node.reach[state]
                ends_word, ends_phrase = (
                    (share * ends_word, share * ends_phrase) if share else (0.0, 0.0)
                )
                words, phrases = words + ends_word, phrases + ends_phrase
                singles += 0.0 if word else ends_word + ends_phrase
                if len(uses):
                    uses[state] += ends_word
                    uses[ending + state] += ends_phrase
        node.word_probability, node.phrase_probability, node.single_probability = (
            words + phrases,
            phrases,
            singles,
        )
        here, ahead = ahead, here
