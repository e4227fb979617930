"""Defines `Position`, a clause's record for each syllable to come. Each stage fills in more."""

from shengyun.native.kernel import Record, u8, u16

MAX_POSITIONS = 112  # positions held before a clause with no punctuation is split
LATIN = ord("A")  # stands in the text for a syllable that has no Chinese character

# How certain the dictionary is of a reading. The models choose only an AMBIGUOUS one, but a rule
# may overturn one that is FROM_WORD.
CERTAIN, FROM_WORD, AMBIGUOUS = range(3)

# The bits of `Position.flags` that come from the input.
FORCED_BOUNDARY = 1  # a word must begin here
WRITTEN_GAP = 2  # the writer marked that boundary, with a space or a quote
IN_LATIN_RUN = 4  # it is part of a Latin word, or of a given reading
JOINED = 8  # it is in the same such word as the position before
IS_ENGLISH = 16  # it is a syllable of an English word's transliteration
AFTER_SPACE = 32  # a space parts it from the Latin word or given reading before
AFTER_DOT = 64  # the dot between the parts of a foreign name
IN_TITLE = 128  # between 《 and 》
BEGINS_WRITTEN = 256  # the written form of a Latin word or given reading begins here
UNCAPITALISED = 512  # that form has no capital, or is the pronoun I
LINKS_NAMES = 1024  # that form is a word such as "of" or "van"
# The bits that analysis sets. The first two are as FORCED_BOUNDARY and JOINED, for a word of the
# user's lexicon.
USER_BOUNDARY, USER_JOINED = 2048, 4096  # the edge of a word, and its inside
PART_BEGINS = 8192  # inside a word: the 老 of 纸|老虎
ENDS_BREATH = 16384  # a pause follows, so the phrase ends here
IN_VERSE = 32768
ANALYSIS_FLAGS = USER_BOUNDARY | USER_JOINED | PART_BEGINS | ENDS_BREATH | IN_VERSE


class Position(Record):
    """One Chinese character, or one syllable of a Latin word or given reading, in a clause."""

    plain: int  # a simplified character, or LATIN
    start: int  # its source range
    end: int
    shown_end: int  # where its share of the transcript ends
    number: u16  # the index of `plain` in the lexicon's characters
    pinned: u16  # the reading that its traditional form asks for, or 0
    given: u16  # the reading that the input or the user's lexicon fixes, or 0
    reading: u16  # before sandhi; 0 if it has none
    surface: u16  # after sandhi
    flags: u16
    english_at: u16  # where a word's phones are in `Clause.english`; on its first position
    english_count: u8
    syllables: u8  # how many syllables a voice with English says for it
    # For an English function word, the cost of a pause before it in tenths of a nat; else 0.
    function_word_cost: u8
    offset: u8  # its index in its word
    size: u8  # the length of its word, in positions
    tag: u8  # its word's part of speech, as a letter of TAGS
    certainty: u8  # CERTAIN, FROM_WORD or AMBIGUOUS
    boundary: u8  # the prosodic boundary after it, as `phrase.py` numbers it
