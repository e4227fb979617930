"""Forward-backward over every way to cut a clause into prosodic words and phrases.

`factors` has COLUMNS for the junction after each position: the weight of a word's end, of a
phrase's, the further weight of a one-syllable word, and at NO_BREAK that of going on.
"""

from shengyun.old_native.kernel import F32, kernel
from shengyun.text.phrasing import model_format as mf
from shengyun.text.phrasing.model_format import COLUMNS, PHRASE_LENGTHS, STATES, WORD_LENGTHS

NO_BREAK = mf.FOR_PAUSE
_LARGEST = 1e36


@kernel
def _phrase_ending(at: int, count: int, phrase: int) -> int:
    """Where in `lengths` the factors are for a phrase of `phrase` + 1 that ends with `at`."""
    if at == count - 1:
        return STATES * (mf.ENDS_ONLY_PHRASE if phrase == at else mf.ENDS_LAST_PHRASE)
    return STATES * (mf.ENDS_FIRST_PHRASE if phrase == at else mf.ENDS_PHRASE)


@kernel
def forward(factors: F32, lengths: F32, reach: F32, totals: F32) -> None:
    """Fills zeroed `reach`, STATES for each position. The sum is the product of the `totals`."""
    count = len(totals)
    reach[0] = scale = 1.0
    for at in range(count):
        here, there, row, last = at * STATES, (at + 1) * STATES, at * COLUMNS, at == count - 1
        phrase_ends = total = 0.0
        for phrase in range(min(at + 1, PHRASE_LENGTHS)):
            ending, word_ends = _phrase_ending(at, count, phrase), 0.0
            longer = there + min(phrase + 1, PHRASE_LENGTHS - 1) * WORD_LENGTHS
            for word in range(min(phrase + 1, WORD_LENGTHS)):
                state = phrase * WORD_LENGTHS + word
                share = reach[here + state] * scale
                reach[here + state] = share
                if not last:
                    going_on = share * factors[row + NO_BREAK]
                    reach[longer + min(word + 1, WORD_LENGTHS - 1)] += going_on
                    total += going_on
                if not word:
                    share *= factors[row + mf.FOR_SINGLE]
                word_ends += share * lengths[state]
                phrase_ends += share * lengths[ending + state]
            if not last:
                reach[longer] += word_ends * factors[row + mf.FOR_WORD]
                total += word_ends * factors[row + mf.FOR_WORD]
        phrase_ends *= factors[row + mf.FOR_PHRASE]
        totals[at], scale = total + phrase_ends, 1 / (total + phrase_ends)
        if not last:
            reach[there] = phrase_ends


@kernel
def backward(
    factors: F32, lengths: F32, reach: F32, totals: F32, chances: F32, uses: F32, ahead: F32
) -> None:
    """The `chances` that a word, a phrase and a one-syllable word end with each position.

    Adds the expected use of each of `lengths` to `uses`, unless that is empty. `ahead` is scratch
    for 2 * STATES.
    """
    count = len(totals)
    for state in range(2 * STATES):
        ahead[state] = 0
    ahead[count % 2 * STATES] = 1
    for at in range(count - 1, -1, -1):
        here, there, row = at % 2 * STATES, (at + 1) % 2 * STATES, at * COLUMNS
        scale = 1 / totals[at]
        go_on, new_phrase = factors[row + NO_BREAK] * scale, factors[row + mf.FOR_PHRASE] * scale
        new_phrase *= ahead[there]
        words = phrases = singles = 0.0
        for phrase in range(min(at + 1, PHRASE_LENGTHS)):
            ending = _phrase_ending(at, count, phrase)
            longer = there + min(phrase + 1, PHRASE_LENGTHS - 1) * WORD_LENGTHS
            new_word = factors[row + mf.FOR_WORD] * scale * ahead[longer]
            for word in range(min(phrase + 1, WORD_LENGTHS)):
                state = phrase * WORD_LENGTHS + word
                share = reach[at * STATES + state]
                single = 1.0 if word else factors[row + mf.FOR_SINGLE]
                ends_word = single * lengths[state] * new_word
                ends_phrase = single * lengths[ending + state] * new_phrase
                going_on = go_on * ahead[longer + min(word + 1, WORD_LENGTHS - 1)]
                # A state that cannot be reached might otherwise overflow.
                ahead[here + state] = min(going_on + ends_word + ends_phrase, _LARGEST)
                words += share * ends_word
                phrases += share * ends_phrase
                singles += 0.0 if word else share * (ends_word + ends_phrase)
                if len(uses):
                    uses[state] += share * ends_word
                    uses[ending + state] += share * ends_phrase
        chances[row + mf.FOR_WORD], chances[row + mf.FOR_PHRASE] = words + phrases, phrases
        chances[row + mf.FOR_SINGLE] = singles
