"""A clause is laid out one `Position` for each syllable to come, and each stage fills in more."""

from shengyun.native.kernel import Record, u8, u16

WINDOW = 112  # positions held before a clause with no punctuation is split
LATIN = ord("A")  # stands in the text for a syllable that has no Chinese character

# How far the dictionary settles a reading.
CERTAIN, FROM_WORD, OPEN = range(3)

# Flags, of what the input says.
CUT = 1  # a word must begin here
GAP = 2  # and the writer marked that, with a space or a quote
SPELLED = 4  # it is part of a Latin word, or of a given reading
JOINED = 8  # and of the same one as the position before
IS_ENGLISH = 16  # it is a stand-in
AFTER_SPACE = 32  # a space parts it from the SPELLED position before
AFTER_DOT = 64  # the dot between the parts of a foreign name
IN_TITLE = 128  # between 《 and 》
BEGINS_WRITTEN = 256  # a SPELLED word's written form begins here
UNCAPITALISED = 512  # that form has no capital, or is the pronoun I
LINKS_NAMES = 1024  # that form is a word such as "of" or "van"
# Flags, of what was found.
USER_CUT, USER_JOINED = 2048, 4096  # as CUT and JOINED, for a word of the user's lexicon
PART_BEGINS = 8192  # inside a word: the 老 of 纸|老虎
ENDS_BREATH = 16384
IN_VERSE = 32768
FOUND = USER_CUT | USER_JOINED | PART_BEGINS | ENDS_BREATH | IN_VERSE


class Position(Record):
    plain: int  # a simplified character, or LATIN
    start: int  # where it is in the input
    end: int
    shown_end: int  # where its share of the transcript ends
    number: u16  # of `plain` in the lexicon
    pinned: u16  # the reading that its traditional form asks for, or 0
    given: u16  # the reading that the input or the user's lexicon fixes, or 0
    reading: u16  # before sandhi; 0 if it has none
    surface: u16  # after sandhi
    flags: u16
    english_at: u16  # the first stand-in of an English word has its phones
    english_count: u8
    syllables: u8  # that a voice with English says for it
    opener: u8  # where a written form begins, what the LATIN_OPENER rules answer
    offset: u8  # in its word
    size: u8  # of its word
    tag: u8  # of its word, as a letter of TAGS
    certainty: u8
    boundary: u8  # after it
