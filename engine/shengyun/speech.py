"""Speaks phrases in order, keeping time and the pauses between them."""

from array import array
from collections.abc import Iterable, Iterator

from shengyun.context import SYLLABLE, WIDTH
from shengyun.limits import RANGES
from shengyun.old_native import Scratch
from shengyun.prosody.pauses import PAUSE_SECONDS, TAIL_SECONDS
from shengyun.result import Audio, Timing
from shengyun.selection.choose import Selector
from shengyun.synthesis.render import Delivery, render
from shengyun.text.frontend import read
from shengyun.text.phrase import IN_WORD, Phrase, Span
from shengyun.text.user_lexicon import UserLexicon
from shengyun.voice.pack import Pack

MOST_SILENCE = 10.0  # seconds in one chunk; markup can ask for hours


def _within(setting: str, value: float) -> float:
    """Markup and settings together stay in the setting's own range."""
    lowest, highest = RANGES[setting]
    return min(max(value, lowest), highest)


def _styled(how: Delivery, phrase: Phrase) -> Delivery:
    return how._replace(
        speed=_within("speed", how.speed * phrase.speed),
        pitch=_within("pitch", how.pitch + phrase.pitch),
        volume=how.volume * phrase.volume,
    )


def _syllable_times(
    rows: "array[int]", times: "array[int]", start: float, rate: int, count: int
) -> list[float]:
    """When each syllable starts, and the last ends. An English word is all in its first."""
    found: list[float] = []
    for syllable, time in zip(rows[SYLLABLE::WIDTH], times, strict=False):
        while syllable >= len(found):
            found.append(start + time / rate)
    return found + [start + times[-1] / rate] * (count + 1 - len(found))


def _words(phrase: Phrase, times: list[float], text: str, offset: int) -> tuple[Timing, ...]:
    """A number is one word, however many it is read as."""
    words, first, syllables = [], 0, phrase.syllables
    for after, syllable in enumerate(syllables, 1):
        if after == len(syllables) or (
            syllable.boundary != IN_WORD and syllables[after].start >= syllable.end
        ):
            start, end = syllables[first].start, syllable.end
            words.append(
                Timing(text[start:end], offset + start, offset + end, times[first], times[after])
            )
            first = after
    return tuple(words)


class Speech:
    """The state that one phrase hands to the next."""

    def __init__(self, pack: Pack, how: Delivery, lexicon: UserLexicon | None, ssml: bool) -> None:
        self._pack, self._how, self._lexicon, self._ssml = pack, how, lexicon, ssml
        self.times_words = True  # worth turning off, as it is a thirtieth of the work
        self._samples = 0
        self._owed_pause = 0.0
        self._select = Selector(pack)

    def say(self, stretches: Iterable[tuple[int, str]]) -> Iterator[Audio]:
        """Audio for each phrase of stretches of text, given with their offsets in the input."""
        for offset, text in stretches:
            for phrase in read(text, lexicon=self._lexicon, ssml=self._ssml):
                if phrase.syllables or phrase.pause or phrase.marks or phrase.skipped:
                    with Scratch.borrow() as scratch:
                        chunk = self._say_phrase(phrase, text, offset, scratch)
                    yield chunk
                    yield from self._rest_of_pause(phrase.pause or 0.0)

    def _rest_of_pause(self, seconds: float) -> Iterator[Audio]:
        """What a phrase's own chunk left out of the pause after it."""
        while (seconds := seconds - MOST_SILENCE) > 0:
            if pcm := self._silence(min(seconds, MOST_SILENCE)):
                self._samples += len(pcm) // 2
                yield Audio(pcm, self._how.rate)

    def _silence(self, seconds: float) -> bytes:
        return bytes(2 * round(seconds * self._how.rate))

    def _say_phrase(self, phrase: Phrase, text: str, offset: int, scratch: Scratch) -> Audio:
        how = _styled(self._how, phrase)
        parts: list[bytes | memoryview] = []
        times = [self._samples / how.rate]
        if phrase.syllables:
            selection = self._select(phrase)
            samples, phone_times = render(self._pack, selection, how, scratch)
            lead = self._silence(self._owed_pause)
            start, count = times[0] + len(lead) / 2 / how.rate, len(phrase.syllables)
            if self.times_words or phrase.marks:
                times = _syllable_times(selection.rows, phone_times, start, self._pack.rate, count)
            parts += (lead, samples)
        if phrase.pause is not None:
            parts.append(self._silence(min(phrase.pause, MOST_SILENCE)))
            self._owed_pause = 0.0
        elif phrase.syllables:
            parts.append(self._silence(TAIL_SECONDS / how.speed))
            self._owed_pause = (PAUSE_SECONDS[phrase.ending] - TAIL_SECONDS) / how.speed
        pcm = b"".join(parts)
        self._samples += len(pcm) // 2
        marks = (
            Timing(mark.text, offset + mark.start, offset + mark.end, times[at], times[at])
            for at, mark in phrase.marks
        )
        skipped = (
            Span(span.text, offset + span.start, offset + span.end) for span in phrase.skipped
        )
        words = _words(phrase, times, text, offset) if self.times_words else ()
        return Audio(pcm, how.rate, words, tuple(marks), tuple(skipped))
