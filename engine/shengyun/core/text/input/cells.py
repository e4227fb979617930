"""Text on its way through the core: a `Cell` for each character, which knows where it came from."""

from shengyun.native.kernel import Record, Span, room, u8, u16

# Shapes of characters. PUNCTUATION is the Chinese marks and the new line; ASCII's are SYMBOLs.
# FOREIGN is whatever cannot be spoken. A BOUNDARY is silent, but keeps its neighbours apart.
HAN, DIGIT, LETTER, SYMBOL, PUNCTUATION, SPACE, FOREIGN, BOUNDARY = range(8)
# Shapes that are not characters. A given reading is its written form as SHOWN cells, then its
# SOUND cells, whose codes are the sounds of `sounds.py`.
SHOWN, SOUND, SKIPPED = range(8, 11)
# The code of a MARK is the caller's number for it. The rest have the bits of a float: seconds of
# PAUSE, or the value of a `Style` field from here on.
MARK, PAUSE, SPEED, PITCH, VOLUME = range(11, 16)

BOUNDARY_CODE = 0xFFFC
# A FOREIGN cell with this code stands for text that is left out, and so is reported as skipped.
# No text gives it, since ⋯ is folded to ….
OMITTED_CODE = ord("⋯")
LAYOUT_SPACE = 0x2009  # a space that only lays out markup, and is never a pause

# Flags.
BEGINS = 1  # in a block, a Chinese word; in spoken text, a token, which no word runs into
PRODUCED = 2  # a pattern wrote it, and it has the place of all that the pattern read
ENGLISH = 4  # numbers and symbols here are read in English
DECLARED = 8  # markup has settled ENGLISH, one way or the other
USER_WORD = 16  # a BOUNDARY that stands for an entry of the user's lexicon; `plain` says which
SAY_AS = 32  # markup says what this is; `tag` is its place in SAY_AS_KINDS
INLINE_READING = 64  # a BOUNDARY for a character of [[ni3 hao3]], which is kept in `sound`

# What markup may say that a stretch is. A date is written `y-m-d` and a duration `h:m:s`, where
# any field may be empty. What does not fit its kind is read as usual.
SAY_AS_KINDS = (
    *("characters", "cardinal", "ordinal", "telephone", "date", "time", "duration", "fraction"),
    *("currency", "address", "score"),
)

MOST_CELLS = 256  # in a block
HISTORY = 32  # cells kept of the blocks before it


class Cell(Record):
    code: int  # a code point, after full-width forms and the like are folded
    plain: int  # the same, as a simplified character
    start: int  # where it is in the input
    end: int
    sound: u16  # the syllable that a HAN cell is fixed to, or 0; a fixed yi1 has no sandhi
    place: u16  # in its block, before that was tidied; markers wait for their places
    shape: u8
    flags: u8
    tag: u8  # the class of the word that a HAN cell is in


class Block(Record):
    """Text that is read as a whole: `cells[first:count]`, after some history. It has no markers."""

    cells: Span[Cell] = room(HISTORY + MOST_CELLS)
    first: int
    count: int
