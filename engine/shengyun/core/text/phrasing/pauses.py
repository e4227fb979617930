"""Places breaths in a long clause: where the model is sure of a break, and where length forces."""

from shengyun.core.formats.language.lexicon import IN_NAME, IN_NUMBER, Lexicon
from shengyun.core.phonology.phrase import (
    MAX_PHRASE_PHONES,
    MAX_SYLLABLES,
    PROSODIC_PHRASE,
    PROSODIC_WORD,
)
from shengyun.core.phonology.sounds import ERHUA, TONE_MASK
from shengyun.core.text.clause.positions import (
    ENDS_BREATH,
    IN_TITLE,
    IS_ENGLISH,
    LATIN,
    MAX_POSITIONS,
    Position,
)
from shengyun.core.text.mandarin.rules import apply_rules
from shengyun.core.text.phrasing.breaks import (
    FORBIDDEN_GAIN,
    GAIN_SCALE,
    NO_BOND,
    PENALTY_GAIN,
    Junction,
)
from shengyun.core.text.phrasing.english import in_latin_name
from shengyun.native.kernel import (
    Record,
    Span,
    among,
    array_of,
    clear,
    i32,
    kernel,
    local,
    room,
    u8,
)

ONE_BREATH = 14  # a clause of up to so many syllables has no pause
_SHORT_BREATH, _LONG_BREATH = 6, 16  # syllables; a breath's length costs nothing between these
_PAUSE_BONUS = GAIN_SCALE // 16  # a pause that costs less is made even where length needs none
_LIKELY_BREATH_GAIN = -0.35 * GAIN_SCALE  # the log of a probability of about 0.7
_CONTEXT_GAIN = 0.4 * GAIN_SCALE
_LENGTH_COSTS = array_of(
    i32,
    (
        GAIN_SCALE
        * (8 * max(_SHORT_BREATH - length, 0) ** 2 + max(length - _LONG_BREATH, 0) ** 3)
        // 300
        - _PAUSE_BONUS
        for length in range(2 * MAX_SYLLABLES)
    ),
)


class _Checked(Record):
    """A flag for each position whose pause has already had its penalty added."""

    places: Span[u8] = room(MAX_POSITIONS)


@kernel
def _split_penalty(lexicon: Lexicon, text: Span[Position], at: int) -> int:
    """Returns the negative gain of a pause before `at` that splits a name, number or address.

    It is 0 if the pause does no harm.
    """
    left, right = text[at - 1], text[at]
    if right.offset:
        return 0  # inside a word, which the model's gain has counted
    penalty = 6 * PENALTY_GAIN if left.start == right.start else 0
    if (left.plain == LATIN) != (right.plain == LATIN):
        # Transliteration makes an English word look longer to the model than it is.
        penalty += PENALTY_GAIN if among(right.tag, "fuy") else -GAIN_SCALE // 2
    if left.plain == right.plain == LATIN and not right.flags & IN_TITLE:
        return penalty + FORBIDDEN_GAIN // 4 * in_latin_name(text, at)
    if apply_rules(lexicon, IN_NAME, text, at):
        return penalty + FORBIDDEN_GAIN // 4
    return penalty + FORBIDDEN_GAIN // 8 if apply_rules(lexicon, IN_NUMBER, text, at) else penalty


@kernel
def best_split(lexicon: Lexicon, text: Span[Position], junctions: Span[Junction]) -> int:
    """Returns the position at which to split a full clause.

    That is the best pause in its second half, so far from its end that any user's word is whole.
    """
    best, most = len(text), 2 * FORBIDDEN_GAIN
    for at in range(len(text) * 5 // 7, len(text) // 2, -1):
        gain = junctions[at - 1].gain + _split_penalty(lexicon, text, at)
        if gain > most:
            best, most = at, gain
    return best


@kernel
def _earliest_start(text: Span[Position], last: int) -> int:
    """Returns the earliest start of a phrase that ends with the position `last`.

    The phrase must fit MAX_SYLLABLES and MAX_PHONES, in a voice with English or without.
    """
    mandarin = english = 0
    for start in range(last, -1, -1):
        position = text[start]
        phones = 2 + (position.reading & ERHUA != 0)
        is_english = position.flags & IS_ENGLISH
        mandarin += phones
        english += position.english_count - max(position.syllables - 1, 0) if is_english else phones
        if last - start == MAX_SYLLABLES or max(mandarin, english) > MAX_PHRASE_PHONES:
            return min(start + 1, last)
    return 0


@kernel
def _choose_pauses(text: Span[Position], junctions: Span[Junction]) -> None:
    """Finds the best start for a breath that ends at each junction, by dynamic programming."""
    for last, junction in enumerate(junctions):
        best, length = 0, 0
        for start in range(last, _earliest_start(text, last) - 1, -1):
            length = min(length + text[start].syllables, len(_LENGTH_COSTS) - 1)
            value = (junctions[start - 1].best if start else 0) - _LENGTH_COSTS[length]
            if value >= best or start == last:
                best, junction.origin = value, start
        junction.best = best + junction.gain


@kernel
def place_pauses(lexicon: Lexicon, text: Span[Position], junctions: Span[Junction]) -> None:
    """Chooses the pauses inside a clause, and sets ENDS_BREATH on the position before each.

    It changes the junctions' gains, and breaks their bonds at the pauses.
    """
    syllable_count, last, checked = 0, len(text) - 1, local(_Checked).places
    for position in text:
        syllable_count += position.syllables
    if min(syllable_count, len(text)) <= ONE_BREATH and not _earliest_start(text, last):
        return
    clear(checked)
    is_penalized = True
    while is_penalized:  # few places are ever chosen, so only those are checked
        _choose_pauses(text, junctions)
        is_penalized, at = False, junctions[last].origin
        while at:
            penalty = 0 if checked[at] else _split_penalty(lexicon, text, at)
            junctions[at - 1].gain += penalty
            is_penalized, checked[at], at = (
                is_penalized or penalty != 0,
                1,
                junctions[at - 1].origin,
            )
    at = junctions[last].origin
    while at:
        text[at - 1].flags |= ENDS_BREATH
        text[at - 1].boundary, junctions[at - 1].bond = PROSODIC_WORD, NO_BOND
        at = junctions[at - 1].origin


@kernel
def block_sandhi_at_breaths(text: Span[Position], junctions: Span[Junction]) -> None:
    """Stops sandhi at the phrase breaks where a person would breathe, though the voice does not.

    That is likelier after a subject, and less so near the clause's edges.
    """
    for at in range(1, len(text)):
        left, right = text[at - 1], text[at]
        if left.boundary == PROSODIC_PHRASE and right.reading & TONE_MASK == 3:
            context_score = (among(left.tag, "nNPx") and among(right.tag, "dc")) - (
                len(text) - at < 5
            )
            if (
                junctions[at - 1].gain
                + _CONTEXT_GAIN * (context_score - (at < 3) / 2 - (among(right.tag, "naPm")) / 2)
                > _LIKELY_BREATH_GAIN
            ):
                junctions[at - 1].bond = NO_BOND
