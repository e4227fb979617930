"""Chooses each reading that the dictionary leaves open: by rule, by features and by the LSTM."""

from shengyun.core.formats.language.lexicon import DECISIVE, IN_WORDS, NO, SURNAME, Lexicon
from shengyun.core.formats.language.polyphones import (
    MOST_CHOICES,
    NO_OUTPUT,
    TRUST_SCALE,
    Choice,
    Polyphone,
    Polyphones,
)
from shengyun.core.text.clause.positions import CERTAIN, IN_VERSE, OPEN, WINDOW, Position
from shengyun.core.text.mandarin.network import Query, State, network_score, run_network
from shengyun.core.text.mandarin.polyphone_features import Clues, find_clues, weigh_clues
from shengyun.core.text.mandarin.rules import answer, rule_fits, rules_of
from shengyun.native.kernel import Record, Span, Table, f32, kernel, room, u8, u16, view

NETWORK_REACH = 16  # characters on either side
MOST_BEFORE = 13  # characters of the clause before, with its punctuation
_RULE_BONUS = 2.0  # nats added to the feature score of the reading that a rule suggests
_MOST_DOUBT = 8.0  # nats
# The network learned from long sentences, so it counts by how many characters it has seen.
_USUAL_CONTEXT, _MOST_CONTEXT = 20, 1.6
_NEVER = -1e30


class _Work(Record):
    """Scratch memory for disambiguating a clause's polyphones."""

    clues: Clues
    state: State
    rows: Span[u16] = room(MOST_BEFORE + WINDOW + 1)
    doubts: Span[f32] = room(MOST_CHOICES)
    queries: Span[Query] = room(WINDOW)


@kernel
def polyphone_of(lexicon: Lexicon, model: Polyphones, number: int) -> Polyphone:
    """Returns the model's record for the character with this index in the lexicon."""
    return model.polyphones[lexicon.characters[number].polyphone]


@kernel
def choices_of(model: Polyphones, polyphone: Polyphone) -> Table[Choice]:
    """Returns the readings that the model chooses among for a polyphone."""
    first = polyphone.first_choice
    return model.choices[first : first + min(polyphone.choice_count, MOST_CHOICES)]


@kernel
def _best(scores: Span[f32]) -> tuple[int, float]:
    """Returns the index of the highest score, and its lead over the second."""
    best, second = 0, _NEVER
    for at in range(1, len(scores)):
        second = max(second, min(scores[at], scores[best]))
        best = at if scores[at] > scores[best] else best
    return best, scores[best] - second


@kernel
def _ruled(lexicon: Lexicon, section: int, text: Span[Position], at: int) -> tuple[int, bool]:
    """Returns the reading of the first rule that fits, or NO, and whether that rule is decisive."""
    for rule in rules_of(lexicon, section):
        applies = rule.powers & IN_WORDS != 0 or text[at].certainty == OPEN
        if applies and rule_fits(lexicon, rule, text, at):
            return rule.answer, rule.answer != NO and rule.powers & DECISIVE != 0
    return NO, False


@kernel
def _settle(
    lexicon: Lexicon, model: Polyphones, text: Span[Position], at: int, clues: Clues, query: Query
) -> bool:
    """Sets a polyphone's reading by rules and features. Returns whether the network must be asked.

    If so, `query` has the feature scores.
    """
    position = text[at]
    polyphone = polyphone_of(lexicon, model, position.number)
    if (
        polyphone.surname
        and not position.flags & IN_VERSE
        and not position.offset
        and answer(lexicon, SURNAME, text, at)
    ):
        position.reading = polyphone.surname
        return False
    ruled, decides = _ruled(lexicon, polyphone.section, text, at)
    choices = choices_of(model, polyphone)
    position.reading = ruled or position.reading
    if decides or position.certainty != OPEN or not len(choices):
        return False
    find_clues(lexicon, model, text, at, clues)
    is_weighed = not ruled
    for number, choice in enumerate(choices):
        bonus = _RULE_BONUS * (choice.sound == ruled)
        query.scores[number] = weigh_clues(model, polyphone.first_lesson + number, clues) + bonus
        is_weighed |= choice.sound == ruled
    best, lead = _best(query.scores[: len(choices)])
    position.reading = choices[best].sound if is_weighed else ruled
    # The network is slow, so it runs only where it could change the choice.
    return is_weighed and lead < polyphone.trust / TRUST_SCALE * _MOST_DOUBT * _MOST_CONTEXT


@kernel
def network_doubts(
    model: Polyphones, polyphone: Polyphone, query: Query, seen: int, doubts: Span[f32]
) -> None:
    """Fills `penalties` with how far the network ranks each reading below its best, in nats.

    Each is capped, and a reading that the network lacks gets a quarter of the cap. They are then
    scaled by `seen`, the number of characters that the network read.
    """
    choices, best = choices_of(model, polyphone), _NEVER
    for at, choice in enumerate(choices):
        doubts[at] = _NEVER if choice.output == NO_OUTPUT else network_score(model, choice, query)
        best = max(best, doubts[at])
    for at, choice in enumerate(choices):
        doubt = (
            _MOST_DOUBT / 4 if choice.output == NO_OUTPUT else min(best - doubts[at], _MOST_DOUBT)
        )
        doubts[at] = doubt * min(seen / _USUAL_CONTEXT, _MOST_CONTEXT)


@kernel
def _choose(model: Polyphones, polyphone: Polyphone, query: Query, doubts: Span[f32]) -> int:
    """Subtracts the network's penalties from the feature scores, and returns the best reading."""
    choices, scores = choices_of(model, polyphone), query.scores
    for at in range(len(choices)):
        scores[at] -= polyphone.trust / TRUST_SCALE * doubts[at]
    best, _ = _best(scores[: len(choices)])
    return choices[best].sound


@kernel
def settle_polyphones(
    lexicon: Lexicon,
    model: Polyphones,
    text: Span[Position],
    before: Span[u16],
    after: int,
    scratch: Span[u8],
) -> None:
    """Chooses the reading of each position in a segmented clause that is not CERTAIN.

    Only the network looks at the characters `before` the clause and the one `after` it. They are
    given as its embedding rows.
    """
    work, count = view(scratch, _Work)[0], 0
    for at, position in enumerate(text):
        if position.certainty != CERTAIN:
            work.queries[count].at = len(before) + at
            count += _settle(lexicon, model, text, at, work.clues, work.queries[count])
    if not count:
        return
    queries = work.queries[:count]
    first = max(queries[0].at - NETWORK_REACH, 0)
    rows = work.rows[
        : min(queries[count - 1].at + NETWORK_REACH, len(before) + len(text) + 1) - first
    ]
    for index in range(len(rows)):
        at = first + index - len(before)
        row = lexicon.characters[text[at].number].row if 0 <= at < len(text) else after
        rows[index] = before[first + index] if at < 0 else row
    for query in queries:
        query.at -= first
    run_network(model, rows, queries, work.state)
    for query in queries:
        position = text[first + query.at - len(before)]
        polyphone = polyphone_of(lexicon, model, position.number)
        network_doubts(model, polyphone, query, len(rows), work.doubts)
        position.reading = _choose(model, polyphone, query, work.doubts)
