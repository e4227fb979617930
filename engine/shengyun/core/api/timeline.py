"""Walks through a phrase, and makes its events in the order of time."""

from shengyun.core.api import events
from shengyun.core.api.events import Event
from shengyun.core.api.syllable_names import SYLLABLE_NAME_BYTES, spell_arpabet, spell_pinyin
from shengyun.core.backend import Backend, first_phone, phone_start
from shengyun.core.phonology.phrase import IN_WORD, Phrase, Syllable
from shengyun.core.phonology.sounds import SYLLABLE_BREAK
from shengyun.core.text.clause.analyzer import ClauseAnalyzer
from shengyun.core.text.input import cells
from shengyun.native.kernel import Record, Span, kernel, room, u8

_OFFSET_MASK = 2**31 - 1  # Offsets wrap round to 0, and never turn negative.


class Timeline(Record):
    """Holds how far the events of a phrase have got, and the latest of them."""

    output: int  # the OUTPUT_ flags
    is_open: bool  # the phrase may have more events
    is_announced: bool  # it has had its EVENT_PHRASE
    note: int  # the next of its marks and skipped spans
    syllable: int
    word_end: int  # the syllable after the latest word
    english_at: int  # the next sound of an English word, counting its syllable breaks
    phones_done: int  # of that word
    event: Event
    mark_number: int
    syllable_name: Span[u8] = room(SYLLABLE_NAME_BYTES)


@kernel
def _overlap(earlier: Syllable, later: Syllable) -> bool:
    """Compares offsets by their difference, which stays right where they wrap round."""
    return later.start - earlier.end < 0


@kernel
def _word_end(syllables: Span[Syllable], at: int) -> int:
    """Finds the syllable after a word. A number is one word, however many it is read as."""
    while at + 1 < len(syllables) and (
        syllables[at].boundary == IN_WORD or _overlap(syllables[at], syllables[at + 1])
    ):
        at += 1
    return at + 1


@kernel
def start_timeline(timeline: Timeline, analyzer: ClauseAnalyzer) -> None:
    """Begins on the phrase that the front end has just given."""
    timeline.is_open, timeline.is_announced = True, False
    timeline.note = timeline.syllable = timeline.english_at = timeline.phones_done = 0
    # A word that began in the phrase before has had its event.
    timeline.word_end = _word_end(analyzer.phrase.syllables, 0) if analyzer.continues_word else 0


@kernel
def _set_event(event: Event, kind: int, start: int, end: int) -> None:
    event.kind, event.reserved = kind, 0
    event.start, event.end = start & _OFFSET_MASK, end & _OFFSET_MASK


@kernel
def _set_times(event: Event, backend: Backend, first: int, after: int) -> None:
    """Gives an event the times of the phones from `first` up to `after`."""
    event.start_time, event.end_time = phone_start(backend, first), phone_start(backend, after)


@kernel
def _next_syllable(timeline: Timeline, phrase: Phrase, backend: Backend) -> bool:
    """Moves on by a syllable as it is heard. Returns whether that has made an event."""
    own, first = phrase.syllables[timeline.syllable], first_phone(backend, timeline.syllable)
    _set_event(timeline.event, events.EVENT_SYLLABLE, own.start, own.end)
    if not (own.is_english and backend.voice.english):
        timeline.syllable += 1
        spell_pinyin(own.surface, timeline.syllable_name)
        _set_times(timeline.event, backend, first, first_phone(backend, timeline.syllable))
        return True
    # The first syllable of an English word's transliteration has all of the word's phones.
    rest = phrase.english[own.english_at :][timeline.english_at : own.english_count]
    count, first = 0, first + timeline.phones_done
    while count < len(rest) and rest[count] != SYLLABLE_BREAK:
        count += 1
    spell_arpabet(rest[:count], timeline.syllable_name)
    _set_times(timeline.event, backend, first, first + count)
    timeline.english_at += count + 1
    timeline.phones_done += count
    if timeline.english_at >= own.english_count:
        timeline.syllable, timeline.english_at, timeline.phones_done = timeline.syllable + 1, 0, 0
    return count > 0


@kernel
def next_event(timeline: Timeline, analyzer: ClauseAnalyzer, backend: Backend) -> bool:
    """Puts the phrase's next event in `timeline.event`. Returns False if there are no more."""
    syllables, notes, event = analyzer.phrase.syllables, analyzer.notes, timeline.event
    while timeline.is_open:
        at, first = timeline.syllable, first_phone(backend, timeline.syllable)
        if not timeline.is_announced:
            timeline.is_announced = True
            _set_event(event, events.EVENT_PHRASE, 0, 0)
            if len(syllables):
                _set_event(event, event.kind, syllables[0].start, syllables[len(syllables) - 1].end)
            event.start_time, event.end_time = backend.pulled, backend.end
            if timeline.output & events.OUTPUT_PHRASES:
                return True
        elif timeline.note < len(notes) and min(notes[timeline.note].before, len(syllables)) <= at:
            note, timeline.note = notes[timeline.note], timeline.note + 1
            kind = events.EVENT_MARK if note.shape == cells.MARK else events.EVENT_SKIPPED
            timeline.mark_number, first = note.code, first_phone(backend, note.before)
            _set_event(event, kind, note.start, note.end)
            _set_times(event, backend, first, first)
            return True
        elif at == len(syllables):
            timeline.is_open = False
        elif at >= timeline.word_end:
            timeline.word_end = end = _word_end(syllables, at)
            _set_event(event, events.EVENT_WORD, syllables[at].start, syllables[end - 1].end)
            _set_times(event, backend, first, first_phone(backend, end))
            if timeline.output & events.OUTPUT_WORDS:
                return True
        elif not timeline.output & events.OUTPUT_SYLLABLES:
            timeline.syllable, timeline.english_at, timeline.phones_done = at + 1, 0, 0
        elif _next_syllable(timeline, analyzer.phrase, backend):
            return True
    return False
