"""Runs the rules of data/text/context_rules.txt and word_rules.txt at a place in a clause.

Outside the clause, a `Table` of positions gives words of no size and no tag.
"""

from shengyun.core.formats.language import lexicon as lx
from shengyun.core.formats.language.lexicon import MAX_RULES, MAX_TESTS, Lexicon, Rule, Test
from shengyun.core.phonology.sounds import TONE_MASK
from shengyun.core.text.clause.positions import AMBIGUOUS, Position
from shengyun.native.kernel import Table, inlined, kernel

_MAX_MATCH_LENGTH = 30  # characters; each length needs a bit in an int


@inlined
def character_at(text: Table[Position], at: int) -> int:
    """Returns the character at `at`, or ^ before the clause and $ after it."""
    return ord("^") if at < 0 else text[at].plain if at < len(text) else ord("$")


@kernel
def word_start(text: Table[Position], at: int, words: int) -> int:
    """Returns the start of the word that is `words` words on from the one at `at`.

    A negative `words` counts back.
    """
    at -= text[at].offset
    for _ in range(words):
        at += text[at].size
    for _ in range(-words):
        at -= 1 + text[at - 1].offset
    return at


@kernel
def _trie_child(lexicon: Lexicon, node: int, code: int) -> int:
    """Returns a trie node's child for one more character, or 0, which has no children."""
    branches = lexicon.branches
    found, left = branches[node].first, branches[node].count
    while left > 1:
        half = left >> 1
        found += half if branches[found + half].code <= code else 0
        left -= half
    return found if left and branches[found].code == code else 0


@kernel
def _match_lengths(lexicon: Lexicon, node: int, text: Table[Position], at: int, step: int) -> int:
    """Returns a bit for the length of each string of a trie that the text has at `at`.

    It reads forwards if `step` is 1, and backwards if it is -1.
    """
    found = 0
    for length in range(1, _MAX_MATCH_LENGTH):
        node = _trie_child(lexicon, node, character_at(text, at))
        if not node:
            break
        found |= lexicon.branches[node].ends_string << length
        at += step
    return found


@kernel
def _matches_list(lexicon: Lexicon, test: Test, text: Table[Position], at: int) -> bool:
    """Returns whether a test that has a list of strings holds at `at`."""
    kind, here, root = test.kind, text[at], test.about
    start = at - here.offset
    if kind == lx.BEGINS_WITH:
        return _match_lengths(lexicon, root, text, at, 1) != 0
    if kind == lx.ENDS_WITH:
        return _match_lengths(lexicon, root, text, at - 1, -1) != 0
    if kind == lx.IS_WORD:
        return _match_lengths(lexicon, root, text, start, 1) >> here.size & 1 != 0
    if kind == lx.CONTAINS:
        end = min(at + test.reach, len(text) + 1)
        for place in range(max(at, -1), end):
            fitting = (2 << min(end - place, _MAX_MATCH_LENGTH)) - 1
            if _match_lengths(lexicon, root, text, place, 1) & fitting:
                return True
        return False
    if kind == lx.IS_MADE_OF:
        for position in text[start : start + here.size]:
            if not _trie_child(lexicon, root, position.plain):
                return False
        return here.size > 0
    digit = ord("0") + (here.size if kind == lx.HAS_SIZE else here.reading & TONE_MASK)
    return _trie_child(lexicon, root, here.tag if kind == lx.HAS_TAG else digit) != 0


@kernel
def _passes(lexicon: Lexicon, test: Test, text: Table[Position], at: int, depth: int) -> bool:
    """Returns whether a test holds at its own offset from `at`, before any negation."""
    at = (word_start(text, at, test.words) if test.words else at) + test.shift
    kind, here = test.kind, text[at]
    if kind < lx.IS_FIRST:
        return _matches_list(lexicon, test, text, at)
    if kind == lx.IS_ANSWERED:
        # Sections ask one another only one deep, so that a damaged file cannot make a circle.
        return not depth and apply_rules(lexicon, test.about, text, at, 1) != lx.NO
    if kind == lx.IS_FIRST:
        return here.offset == 0
    if kind == lx.IS_LAST:
        return here.offset == here.size - 1
    if kind == lx.HAS_FLAG:
        return here.flags & test.about != 0
    if kind == lx.IS_OPEN:
        return here.certainty == AMBIGUOUS
    return here.size > 0 and here.plain == text[at + test.reach].plain


@kernel
def rule_fits(lexicon: Lexicon, rule: Rule, text: Table[Position], at: int, depth: int = 0) -> bool:
    """Returns whether all of a rule's tests give their wanted results at `at`."""
    for test in lexicon.tests[rule.first_test : rule.first_test + min(rule.test_count, MAX_TESTS)]:
        if _passes(lexicon, test, text, at, depth) != test.wanted:
            return False
    return True


@kernel
def rules_of(lexicon: Lexicon, section: int) -> Table[Rule]:
    """Returns the rules of a section, in the order in which they are tried."""
    first = lexicon.sections[section].first
    return lexicon.rules[first : first + min(lexicon.sections[section].count, MAX_RULES)]


@kernel
def apply_rules(
    lexicon: Lexicon, section: int, text: Table[Position], at: int, depth: int = 0
) -> int:
    """Returns the answer of a section's first rule that fits at `at`, or NO."""
    for rule in rules_of(lexicon, section):
        if rule_fits(lexicon, rule, text, at, depth):
            return rule.answer
    return lx.NO
