"""From plain text to samples, in one block of the caller's memory.

    start_stream(block, language, voice, settings, unit)
    push text into the stream's reader, and whenever that takes no more, or after a flush:
        while next_phrase(stream) > 0:
            next_events(stream, events); pull_samples(stream, samples) ...

How the text and the samples are cut makes no difference. Errors are those of `status.py`.
"""

from shengyun.core.api import events as kinds
from shengyun.core.api import status
from shengyun.core.api.events import Event
from shengyun.core.api.settings import Settings
from shengyun.core.backend import (
    SCRATCH_BYTES,
    Speaker,
    pull,
    reset_speaker,
    scratch,
    speaker_size,
    start_phrase,
    start_speaker,
    syllable_start,
)
from shengyun.core.formats.language.file import Language
from shengyun.core.formats.voice.records import Voice
from shengyun.core.phonology.phrase import IN_WORD, Syllable
from shengyun.core.text.clause import analyzer
from shengyun.core.text.frontend import Reader, read_phrase, start_reader
from shengyun.core.text.input import cells
from shengyun.native.kernel import Record, Span, borrowed, i16, i32, kernel, size_of, u8, view

_OFFSET_MASK = 2**31 - 1  # Offsets wrap round to 0, and never turn negative.

assert analyzer.SCRATCH_BYTES <= SCRATCH_BYTES


class Stream(Record):
    """Lies at the start of its block, which must not move. Its speaker comes after it."""

    reader: Reader
    speaker: Speaker = borrowed()
    has_phrase: bool
    syllable: int  # the next of the phrase's to be told of
    note: int


@kernel
def stream_size(voice: Voice, settings: Settings) -> int:
    """The least block in bytes, for any text; or BAD_ARGUMENT for settings out of range."""
    size = speaker_size(voice, settings)
    return size if size < 0 else size_of(Stream) + size


@kernel
def start_stream(
    block: Span[u8], language: Language, voice: Voice, settings: Settings, unit: int
) -> int:
    """`block` is 8-aligned, and what it has beyond `stream_size` is a cache. Gives a status.

    `unit` is what offsets into the text count, of `markers.py`.
    """
    rest = block[min(size_of(Stream), len(block)) :]
    if problem := start_speaker(rest, voice, settings):
        return problem
    stream = view(block, Stream)[0]
    stream.speaker, stream.has_phrase = view(rest, Speaker)[0], False
    start_reader(stream.reader, language, unit, view(block[:0], i32))
    return status.OK


@kernel
def reset_stream(stream: Stream, settings: Settings) -> int:
    """Drops all text and speech and the user's lexicon, but keeps the cache. Gives a status."""
    if problem := reset_speaker(stream.speaker, settings):
        return problem
    reader, stream.has_phrase = stream.reader, False
    start_reader(reader, reader.language, reader.intake.unit, reader.clauses.clause.transcript)
    return status.OK


@kernel
def next_phrase(stream: Stream) -> int:
    """Drops what is left of the last. Gives 1, or 0 if that takes more text, or an error."""
    speaker, read = stream.speaker, stream.reader.clauses
    speaker.speech_start = speaker.speech_end = speaker.end = speaker.pulled
    stream.has_phrase, stream.syllable, stream.note = False, 0, 0
    while read_phrase(stream.reader, scratch(speaker)):
        if len(read.phrase.syllables) or len(read.notes) or read.phrase.pause > 0:
            problem = start_phrase(speaker, read.phrase)
            stream.has_phrase = problem == status.OK
            if read.continues_word:  # That word has had its event.
                stream.syllable = _word_end(read.phrase.syllables, 0)
            return problem or 1
    return 0


@kernel
def samples_left(stream: Stream, most_silence: int) -> int:
    """Of the phrase, with no more than so many of the pause after it."""
    speaker = stream.speaker
    end = min(speaker.end, max(speaker.speech_end, speaker.pulled) + most_silence)
    return int(end - speaker.pulled)


@kernel
def pull_samples(stream: Stream, samples: Span[i16]) -> int:
    """Gives how many were written, fewer than asked only at the phrase's end; or DAMAGED_AUDIO."""
    return pull(stream.speaker, samples)


@kernel
def _overlap(earlier: Syllable, later: Syllable) -> bool:
    """It goes by their difference, which stays right where offsets wrap round."""
    return later.start - earlier.end < 0


@kernel
def _word_end(syllables: Span[Syllable], at: int) -> int:
    """A number is one word, however many it is read as."""
    while at + 1 < len(syllables) and (
        syllables[at].boundary == IN_WORD or _overlap(syllables[at], syllables[at + 1])
    ):
        at += 1
    return at + 1


@kernel
def next_events(stream: Stream, with_words: bool, events: Span[Event]) -> int:
    """Fills `events` with the phrase's next ones, in the order of time, and gives their number."""
    syllables, notes = stream.reader.clauses.phrase.syllables, stream.reader.clauses.notes
    stream.syllable = stream.syllable if with_words else len(syllables)
    for count, event in enumerate(events if stream.has_phrase else events[:0]):
        first = last = stream.syllable
        if stream.note < len(notes) and min(notes[stream.note].before, len(syllables)) <= first:
            note, stream.note = notes[stream.note], stream.note + 1
            event.kind = kinds.MARK if note.shape == cells.MARK else kinds.SKIPPED
            event.number, event.start, event.end = note.code, note.start, note.end
            first = last = min(note.before, len(syllables))
        elif first < len(syllables):
            stream.syllable = last = _word_end(syllables, first)
            event.kind, event.number = kinds.WORD, 0
            event.start, event.end = syllables[first].start, syllables[last - 1].end
        else:
            return count
        event.start, event.end = event.start & _OFFSET_MASK, event.end & _OFFSET_MASK
        event.start_time = syllable_start(stream.speaker, first)
        event.end_time = syllable_start(stream.speaker, last)
    return len(events) if stream.has_phrase else 0
