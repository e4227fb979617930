"""The language file's Chinese characters and words, and the rules that look at them."""

from shengyun.native.kernel import Record, Table, i8, u8, u16

# noun, person, place, verb, adjective, adverb, numeral, measure, pronoun, preposition,
# conjunction, particle, final particle, locative, time, idiom, other
TAGS = "nNPvadmqrpcuyftix"
# A word's grammar is its cost << TAG_BITS | its place in TAGS.
TAG_BITS, TAG_MASK = 5, 31
COST_PER_NAT = 32
PAGE_BITS = 4

# `words` has a block for each first character: a count N, the numbers of N second characters,
# ascending, N offsets from the block, and entries. An entry is the number of its `Form`, with
# LAST_ENTRY on the last for those two characters; its characters from the third on; and its listed
# readings, 0 where context decides. A lone entry of one number stands in the place of its offset.
LAST_ENTRY = 0x8000
MAX_WORD = 10

# What a test compares with its list: the text from a place on, or back from it, or anywhere in a
# range; the word there, or each of its characters; that word's tag or size; the tone there.
BEGINS_WITH, ENDS_WITH, CONTAINS, IS_WORD, IS_MADE_OF, HAS_TAG, HAS_SIZE, HAS_TONE = range(8)
# Tests with no list. data/text/context_rules.txt tells what all of them mean.
IS_FIRST, IS_LAST, HAS_FLAG, IS_OPEN, IS_LIKE, IS_ANSWERED = range(8, 14)
MAX_RULES, MAX_TESTS = 64, 12  # in a section, and in a rule
NO, YES = 0, 1
# A rule may overturn the reading of a dictionary word, and may decide without the model.
IN_WORDS, DECISIVE = 1, 2
# The sections of data/text/word_rules.txt that kernels consult. They come first in `sections`.
ASKED = (
    *("family_name", "doubled_verb", "sandhi_of_yi", "sandhi_of_bu", "weakened_third"),
    *("surname", "in_name", "in_number", "latin_opener", "latin_link"),
    *("asking_start", "asking_end", "asking_word", "telling_word"),
)
FAMILY_NAME, DOUBLED_VERB, SANDHI_OF_YI, SANDHI_OF_BU, WEAKENED_THIRD = range(5)
SURNAME, IN_NAME, IN_NUMBER, LATIN_OPENER, LATIN_LINK = range(5, 10)
ASKING_START, ASKING_END, ASKING_WORD, TELLING_WORD = range(10, 14)


class Character(Record):
    """What the lexicon knows of one Chinese character.

    A character's number is its index in `characters`. Number 0 stands for every unknown character.
    """

    code: int  # 0 if it stands for all the characters of which only this reading is known
    block: int  # where its words are in `words`
    simplified: u16  # the number of the form that words are stored under
    reading: u16  # its commonest reading
    pinned: u16  # the reading of a traditional form that has one, where its simplified has several
    grammar: u16  # its cost and tag as a word on its own
    row: u16  # its row in the polyphone model's embeddings and meanings
    polyphone: u16  # its place in that model's `polyphones`, or 0 if context has no say


class Form(Record):
    """The cost, tag and shape of a dictionary word, stored once for all words that share them."""

    grammar: u16
    length: u8
    size: u8  # of an entry, in 16-bit numbers
    splits: u16  # bit i: a part ends at character i
    listed: u16  # bit i: character i has a listed reading, and not its commonest


class Section(Record):
    """A range of `rules`, of which the first that fits gives the answer."""

    first: u16
    count: u16


class Rule(Record):
    """An answer, such as a reading, with the range of `tests` that must pass for it to apply."""

    answer: u16
    first_test: u16
    test_count: u8
    powers: u8


class Test(Record):
    """One condition of a rule, on the text at some distance from the character in question."""

    kind: u8
    wanted: u8  # whether it must hold or fail
    words: i8  # its place is the start of the word that is so many on, if not 0
    shift: i8  # and then so many characters on
    reach: i8  # from there, to the end of its range or to the character that is compared
    about: u16  # the root of its list in `branches`, its flag, or the section that it asks


class Branch(Record):
    """A node of a trie of strings. Its children are consecutive, by ascending code."""

    code: u16
    first: u16
    count: u16
    ends_string: u16


class Lexicon(Record):
    """The tables of Chinese characters, words and context rules."""

    pages: Table[u16]  # by code >> PAGE_BITS, which page of `numbers` it has; the first is empty
    numbers: Table[u16]  # most traditional characters have those of their simplified forms
    characters: Table[Character]
    words: Table[u16]
    forms: Table[Form]
    sounds: Table[u16]  # the code, from `sounds.py`, of each reading that the tables name
    sections: Table[Section]
    rules: Table[Rule]
    tests: Table[Test]
    branches: Table[Branch]
