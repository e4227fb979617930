"""Places breaths in a long clause: where the model is sure of a break, and where length forces."""

from shengyun.core.formats.language.lexicon import IN_NAME, IN_NUMBER, Lexicon
from shengyun.core.phonology.phrase import (
    MOST_PHONES,
    MOST_SYLLABLES,
    PROSODIC_PHRASE,
    PROSODIC_WORD,
)
from shengyun.core.phonology.sounds import ERHUA, TONE_MASK
from shengyun.core.text.clause.positions import (
    ENDS_BREATH,
    IN_TITLE,
    IS_ENGLISH,
    LATIN,
    WINDOW,
    Position,
)
from shengyun.core.text.mandarin.rules import answer
from shengyun.core.text.phrasing.breaks import BROKEN, NEVER, RELUCTANT, UNIT, Junction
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
_SHORT, _LONG = 6, 16  # syllables; a breath's length costs nothing between these
_SURE = UNIT // 16  # a pause that costs less is made even where length needs none
_LIKELY = -0.35 * UNIT  # the log of a probability of about 0.7
_SWAY = 0.4 * UNIT
_LENGTH_COSTS = array_of(
    i32,
    (
        UNIT * (8 * max(_SHORT - length, 0) ** 2 + max(length - _LONG, 0) ** 3) // 300 - _SURE
        for length in range(2 * MOST_SYLLABLES)
    ),
)


class _Checked(Record):
    """A flag for each position whose pause has already had its penalty added."""

    places: Span[u8] = room(WINDOW)


@kernel
def _harm(lexicon: Lexicon, text: Span[Position], at: int) -> int:
    """Returns the negative gain of a pause before `at` that splits a name, number or address.

    It is 0 if the pause does no harm.
    """
    left, right = text[at - 1], text[at]
    if right.offset:
        return 0  # inside a word, which the model's gain has counted
    harm = 6 * RELUCTANT if left.start == right.start else 0
    if (left.plain == LATIN) != (right.plain == LATIN):
        # Transliteration makes an English word look longer to the model than it is.
        harm += RELUCTANT if among(right.tag, "fuy") else -UNIT // 2
    if left.plain == right.plain == LATIN and not right.flags & IN_TITLE:
        return harm + NEVER // 4 * in_latin_name(text, at)
    if answer(lexicon, IN_NAME, text, at):
        return harm + NEVER // 4
    return harm + NEVER // 8 if answer(lexicon, IN_NUMBER, text, at) else harm


@kernel
def best_split(lexicon: Lexicon, text: Span[Position], junctions: Span[Junction]) -> int:
    """Returns the position at which to split a full clause.

    That is the best pause in its second half, so far from its end that any user's word is whole.
    """
    best, most = len(text), 2 * NEVER
    for at in range(len(text) * 5 // 7, len(text) // 2, -1):
        gain = junctions[at - 1].gain + _harm(lexicon, text, at)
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
        if last - start == MOST_SYLLABLES or max(mandarin, english) > MOST_PHONES:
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
    spoken, last, checked = 0, len(text) - 1, local(_Checked).places
    for position in text:
        spoken += position.syllables
    if min(spoken, len(text)) <= ONE_BREATH and not _earliest_start(text, last):
        return
    clear(checked)
    is_harmed = True
    while is_harmed:  # few places are ever chosen, so only those are checked
        _choose_pauses(text, junctions)
        is_harmed, at = False, junctions[last].origin
        while at:
            harm = 0 if checked[at] else _harm(lexicon, text, at)
            junctions[at - 1].gain += harm
            is_harmed, checked[at], at = is_harmed or harm != 0, 1, junctions[at - 1].origin
    at = junctions[last].origin
    while at:
        text[at - 1].flags |= ENDS_BREATH
        text[at - 1].boundary, junctions[at - 1].bond = PROSODIC_WORD, BROKEN
        at = junctions[at - 1].origin


@kernel
def break_likely_breaths(text: Span[Position], junctions: Span[Junction]) -> None:
    """Stops sandhi at the phrase breaks where a person would breathe, though the voice does not.

    That is likelier after a subject, and less so near the clause's edges.
    """
    for at in range(1, len(text)):
        left, right = text[at - 1], text[at]
        if left.boundary == PROSODIC_PHRASE and right.reading & TONE_MASK == 3:
            sways = (among(left.tag, "nNPx") and among(right.tag, "dc")) - (len(text) - at < 5)
            if (
                junctions[at - 1].gain
                + _SWAY * (sways - (at < 3) / 2 - (among(right.tag, "naPm")) / 2)
                > _LIKELY
            ):
                junctions[at - 1].bond = BROKEN
