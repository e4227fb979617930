"""What the text side hands to the sound side: one breath group of syllables."""

from shengyun.native.kernel import Record, Span, i32, u8, u16

# The boundary after a syllable, weakest first.
IN_WORD, WORD, PROSODIC_WORD, PROSODIC_PHRASE = range(4)

# How a phrase ends. BREATH is a break that no punctuation marks.
BREATH, COMMA, STATEMENT, QUESTION, EXCLAMATION = range(5)

# A syllable's role. LIGHT is a function word, and LISTED is the last before a 、.
PLAIN, LIGHT, CONTENT, STRESSED, ASKING, DIGIT, LISTED = range(7)

# A stream's phrases have no more, in a voice with English or without.
MOST_SYLLABLES, MOST_PHONES = 40, 96
USUAL_PAUSE = -1.0


class Syllable(Record):
    """An English word is a run of Mandarin stand-ins, of which the first has the word's phones."""

    start: int  # where it is in the input
    end: int
    shown_end: int  # where its share of the transcript ends
    citation: u16  # before sandhi, as `sounds.py` writes a syllable
    surface: u16  # after sandhi
    english_at: u16  # in the phrase's `english`
    english_count: u8
    is_english: bool
    boundary: u8
    role: u8


class Style(Record):
    speed: float
    pitch: float  # semitones
    volume: float


class Phrase(Record):
    """It has no syllables if it only carries a pause, marks or skipped text."""

    syllables: Span[Syllable]
    english: Span[u8]  # phones and syllable breaks, as `sounds.py` writes them
    ending: int
    pause: float  # seconds of silence after it, or USUAL_PAUSE for what suits its ending
    style: Style  # that markup asks for, on top of the stream's own


class Note(Record):
    """A MARK, or SKIPPED input."""

    start: int  # where it is in the input
    end: int
    code: int  # the caller's number for a mark
    shape: u8
    before: u8  # the syllable that it precedes; in a clause, the position


class Summary(Record):
    """All that is known of a phrase."""

    phrase: Phrase
    notes: Span[Note]
    shown: Span[i32]  # its transcript, which may go on after its last syllable's share
