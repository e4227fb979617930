"""Places breaks between English words by their function words. The model knows no English."""

from shengyun.core.phonology.phrase import LEXICAL_WORD, PROSODIC_PHRASE, PROSODIC_WORD
from shengyun.core.text.clause.positions import (
    AFTER_SPACE,
    BEGINS_WRITTEN,
    IS_ENGLISH,
    LATIN,
    LINKS_NAMES,
    UNCAPITALISED,
    Position,
)
from shengyun.core.text.phrasing.breaks import GAIN_SCALE, PENALTY_GAIN, Junction
from shengyun.native.kernel import Span, Table, kernel

# Costs of a pause, in tenths of a nat: before a content word, and below which a function word may
# start a phrase.
_PLAIN_COST, _PHRASE_COST = 30, 15
_SHORTEST_PHRASE = 4  # syllables


@kernel
def phrase_english(text: Span[Position], junctions: Span[Junction]) -> None:
    """Sets the boundary, and the gain of a pause, wherever two English words meet."""
    remaining, in_phrase, left = 0, 0, -1
    for position in text:
        remaining += position.syllables if position.flags & IS_ENGLISH else 0
    for at, position in enumerate(text):
        if not position.flags & IS_ENGLISH:
            in_phrase, left = 0, -1
            continue
        begins = position.flags & BEGINS_WRITTEN
        if begins and left >= 0:
            cost = position.function_word_cost or _PLAIN_COST
            boundary, gain = PROSODIC_WORD, -cost * (GAIN_SCALE // 10)
            if (
                text[left].function_word_cost or not position.flags & AFTER_SPACE
            ):  # it leans on this word
                boundary, gain = LEXICAL_WORD, PENALTY_GAIN
            elif cost < _PHRASE_COST and min(in_phrase, remaining + 1) >= _SHORTEST_PHRASE:
                boundary, in_phrase = PROSODIC_PHRASE, 0
            text[at - 1].boundary, junctions[at - 1].gain = boundary, gain
        left = at if begins else left
        remaining, in_phrase = remaining - position.syllables, in_phrase + position.syllables


@kernel
def in_latin_name(text: Table[Position], at: int) -> bool:
    """Returns whether the junction before `at` is in a name such as Bank of America.

    It is if the nearest words on both sides have capitals, not counting links such as "of".
    """
    for step in (-1, 1):
        place = at - (step < 0)
        while (
            text[place].plain == LATIN
            and text[place].flags & (BEGINS_WRITTEN | LINKS_NAMES) != BEGINS_WRITTEN
        ):
            place += step
        if text[place].plain != LATIN or text[place].flags & UNCAPITALISED:
            return False
    return True
