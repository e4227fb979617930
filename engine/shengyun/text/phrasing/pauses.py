"""Places breaths in a long clause: where the model is sure of a break, and where length forces."""

from array import array
from bisect import bisect_left
from itertools import accumulate
from operator import attrgetter

from shengyun import old_native as native
from shengyun.text.clause import FOREIGN, Clause
from shengyun.text.mandarin.lexicon import Analysis
from shengyun.text.phrase import MAX_PHRASE_SYLLABLES
from shengyun.text.phrasing.model_format import CERTAIN, NEVER, RELUCTANT

ONE_BREATH = 14  # a clause of up to so many syllables has no pause
_SHORT, _LONG = 6, 16  # a breath's length costs nothing between these
_SURE = CERTAIN // 16  # a pause that loses less is taken without need
_START = attrgetter("start")
_ONE_EACH = array("i")


def _length_cost(length: int) -> int:
    short, long = max(_SHORT - length, 0), max(length - _LONG, 0)
    return CERTAIN * (8 * short**2 + long**3) // 300 - _SURE


_LENGTH_COSTS = array("i", map(_length_cost, range(2 * MAX_PHRASE_SYLLABLES)))


def _harm(clause: Clause, analysis: Analysis, at: int) -> int:
    """What a pause before `at` loses by splitting a name, a number, a date or an address."""
    from shengyun.text.phrasing.names import splits_a_name, splits_a_number

    index = bisect_left(analysis.words, at, key=_START)
    if index == len(analysis.words) or analysis.words[index].start != at:
        return 0  # inside a word, which the model's gain has counted
    harm = 6 * RELUCTANT if clause.starts[at - 1] == clause.starts[at] else 0
    if (analysis.text[at - 1] == FOREIGN) != (analysis.text[at] == FOREIGN):
        # Stand-ins make an English word look longer to the model than it is.
        harm += RELUCTANT if analysis.words[index].tag in "fuy" else -CERTAIN // 2
    if splits_a_name(clause, analysis, index):
        return harm + NEVER // 4
    return harm + NEVER // 8 if splits_a_number(analysis.text, analysis.words[index]) else harm


def best_pause(clause: Clause, analysis: Analysis, gains: "array[int]", places: range) -> int:
    return max(places, key=lambda at: gains[at - 1] + _harm(clause, analysis, at))


def place_pauses(clause: Clause, analysis: Analysis, gains: "array[int]") -> list[int]:
    """Where each breath group ends. `gains` are the model's, and are changed."""
    count, spoken = len(gains), _ONE_EACH
    if count <= ONE_BREATH:
        return [count]
    if clause.english:
        from shengyun.text.phrasing.english import syllable_count

        sizes = (syllable_count(clause.english.get(at, "a")) for at in range(count))
        spoken = array("i", accumulate(sizes, initial=0))
        if spoken[-1] <= ONE_BREATH and count <= MAX_PHRASE_SYLLABLES:
            return [count]
    origins, checked = native.zeros("i", 2 * count + 2), {count}
    # Few places are ever chosen, so only those are checked.
    while True:
        native.call("choose_pauses", gains, spoken, _LENGTH_COSTS, MAX_PHRASE_SYLLABLES, origins)
        ends, harmless = [count], True
        while at := origins[ends[-1]]:
            ends.append(at)
            if at not in checked and (harm := _harm(clause, analysis, at)):
                gains[at - 1] += harm
                harmless = False
        if harmless:
            return ends[::-1]
        checked.update(ends)
