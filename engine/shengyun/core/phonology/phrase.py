"""The phrase that the front end hands to the back end: one breath group of syllables."""

from shengyun.native.kernel import Record, Span, i32, u8, u16

# The boundary after a syllable, weakest first.
IN_WORD, LEXICAL_WORD, PROSODIC_WORD, PROSODIC_PHRASE = range(4)

# How a phrase ends. BREATH is a break that no punctuation marks.
BREATH, COMMA, STATEMENT, QUESTION, EXCLAMATION = range(5)

# A syllable's role, which sets its prominence. LIST_ITEM_END is the last syllable before a 、.
PLAIN, FUNCTION_WORD, CONTENT_WORD, STRESSED, QUESTION_WORD, DIGIT, LIST_ITEM_END = range(7)

# The front end keeps each phrase within these limits, whether or not the voice has English.
MAX_SYLLABLES, MAX_PHRASE_PHONES = 40, 96
DEFAULT_PAUSE = -1.0


class Syllable(Record):
    """One syllable of a phrase, with its reading and its place in the input.

    An English word is a run of Mandarin syllables, which a voice without English says in its place.
    The first of them also has the word's English phones.
    """

    start: int  # where it is in the input
    end: int
    shown_end: int  # where its part of the transcript ends
    citation: u16  # its reading before sandhi, as a code of `sounds.py`
    surface: u16  # its reading after sandhi
    english_at: u16  # the index of its first phone in the phrase's `english`
    english_count: u8
    is_english: bool
    boundary: u8
    role: u8


class Style(Record):
    """How speech is delivered. Speed and volume are factors, and pitch is a shift."""

    speed: float
    pitch: float  # semitones
    volume: float


class Phrase(Record):
    """One breath group. It has no syllables if it carries only a pause, marks or skipped text."""

    syllables: Span[Syllable]
    english: Span[u8]  # phones and syllable breaks, as codes of `sounds.py`
    ending: int
    pause: float  # seconds of silence after it, or DEFAULT_PAUSE to go by its ending
    style: Style  # what markup asks for, on top of the stream's own settings


class Note(Record):
    """A caller's mark, or a stretch of skipped input, which the stream reports as an event."""

    start: int  # where it is in the input
    end: int
    code: int  # the caller's number for a mark
    shape: u8  # the kind of cell that it came from: a mark, or skipped input
    before: u8  # the syllable that it precedes; in a clause, the position


class Summary(Record):
    """A phrase with its marks, its skipped input and its transcript."""

    phrase: Phrase
    notes: Span[Note]
    shown: Span[i32]  # the transcript, which may go on after the last syllable's part
