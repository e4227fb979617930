"""The back end: speaks phrases in order, keeping time and the pauses between them.

    start_speaker(block, voice, settings)
    speaker = view(block, Speaker)[0]
    for each phrase:
        start_phrase(speaker, phrase)
        while pull_speech(speaker, samples) > 0: ...

Times are in output samples from the start of the stream. Errors are those of `status.py`.
"""

from shengyun.core.api import status
from shengyun.core.api.settings import RANGES, RAW, SINUSOIDAL, Settings
from shengyun.core.codec.decode_buffer import GSM_CACHE, OPUS_CACHE, Shelf, shelf_size, start_shelf
from shengyun.core.codec.opus import opus_size
from shengyun.core.formats.voice.layout import ALIGNMENT, GSM, OPUS
from shengyun.core.formats.voice.records import Voice
from shengyun.core.phonology.phrase import (
    COMMA,
    EXCLAMATION,
    MOST_PHONES,
    MOST_SYLLABLES,
    Phrase,
    Style,
)
from shengyun.core.prosody.context import Context
from shengyun.core.prosody.labels import describe_phrase
from shengyun.core.prosody.pauses import TAIL_SECONDS, pause_length, usual_pause
from shengyun.core.prosody.targets import Target
from shengyun.core.selection.preselect import Slot
from shengyun.core.selection.selected_units import Piece, find_pieces
from shengyun.core.selection.viterbi import find_candidates, search
from shengyun.core.synthesis.contours import Springs
from shengyun.core.synthesis.durations import haste_at
from shengyun.core.synthesis.mixer import mixer_size
from shengyun.core.synthesis.modification import plan_changes
from shengyun.core.synthesis.output_stage import resampled_length, start_finisher
from shengyun.core.synthesis.renderer import Renderer, render, start_joining
from shengyun.native.kernel import (
    Record,
    Span,
    address_of,
    borrowed,
    clear,
    copy,
    i16,
    i32,
    i64,
    kernel,
    local,
    room,
    size_of,
    u8,
    view,
)

HASTY_SILENCE_CUT = 0.65
SCRATCH_BYTES = 32768
MOST_PIECES = 2 * MOST_PHONES
_SPEEDS, _PITCHES, _VOLUMES, _RATES = (RANGES[n] for n in ("speed", "pitch", "volume", "rate"))


class Selection(Record):
    """Holds what is needed only while a phrase's units are being chosen."""

    rows: Span[Context] = room(MOST_PHONES)
    targets: Span[Target] = room(MOST_PHONES)
    slots: Span[Slot] = room(MOST_PIECES)
    chosen: Span[i32] = room(MOST_PIECES)


class Times(Record):
    """Holds the sample, at the voice's rate, at which each unit starts."""

    starts: Span[i32] = room(MOST_PIECES + 1)


class Speaker(Record):
    """Lies at the start of its block, which must not move. `work` and the cache come after it."""

    voice: Voice = borrowed()
    settings: Settings
    pulled: i64  # the time of the next sample
    speech_start: i64
    speech_end: i64
    end: i64  # the time at which the phrase ends, with the silence that follows it
    owed_pause: float  # seconds, before the next speech
    tail: float  # seconds of the usual pause that ended the last phrase
    spare: float  # seconds by which that pause is shorter than its share, in fast speech
    continues: bool  # the next phrase is not the first of its sentence
    first_phones: Span[u8] = room(MOST_SYLLABLES + 1)  # of each syllable
    phone_starts: Span[i32] = room(MOST_PHONES + 1)  # samples after `speech_start`
    pieces: Span[Piece] = room(MOST_PIECES)
    shelf: Shelf
    work: Span[u8]  # a Selection; and then a Renderer, what its mixer is lent, and the shelf


assert size_of(Selection) >= SCRATCH_BYTES and size_of(Selection) % ALIGNMENT == 0


@kernel
def _work_size(voice: Voice, join: int) -> int:
    rendering = size_of(Renderer) + mixer_size(voice, join == SINUSOIDAL) + shelf_size(voice)
    return max(size_of(Selection), rendering)


@kernel
def speaker_size(voice: Voice, settings: Settings) -> int:
    """Returns the least block in bytes, or BAD_ARGUMENT if a setting is out of range."""
    if not (
        _SPEEDS[0] <= settings.speed <= _SPEEDS[1]
        and _PITCHES[0] <= settings.pitch <= _PITCHES[1]
        and _VOLUMES[0] <= settings.volume <= _VOLUMES[1]
        and _RATES[0] <= settings.rate <= _RATES[1]
        and 0 <= settings.join <= SINUSOIDAL
    ):
        return status.BAD_ARGUMENT
    return size_of(Speaker) + opus_size(voice) + _work_size(voice, settings.join)


@kernel
def cache_size(voice: Voice) -> int:
    """Returns how many bytes of cache suit this voice. A cache gives the same samples sooner.

    A block with so many also has room for any join. Its pages are touched only when needed.
    """
    return GSM_CACHE if voice.codec == GSM else OPUS_CACHE


@kernel
def drop_phrase(speaker: Speaker) -> None:
    """Forgets whatever has not been pulled of the phrase, and the times of its phones."""
    speaker.speech_start = speaker.speech_end = speaker.end = speaker.pulled
    clear(speaker.first_phones)
    clear(speaker.phone_starts)


@kernel
def reset_speaker(speaker: Speaker, settings: Settings) -> int:
    """Starts a new stream at time 0, at any moment, and keeps the cache.

    Gives OK, BAD_ARGUMENT, RAW_CHANGE or SMALL_BLOCK.
    """
    if speaker_size(speaker.voice, settings) < 0:
        return status.BAD_ARGUMENT
    if settings.join == RAW and (settings.speed != 1 or settings.pitch != 0):
        return status.RAW_CHANGE
    if len(speaker.work) < _work_size(speaker.voice, settings.join):
        return status.SMALL_BLOCK
    copy(settings, speaker.settings)
    speaker.pulled = 0
    drop_phrase(speaker)
    speaker.owed_pause, speaker.tail, speaker.spare, speaker.continues = 0.0, 0.0, 0.0, False
    return status.OK


@kernel
def start_speaker(block: Span[u8], voice: Voice, settings: Settings) -> int:
    """Makes an 8-aligned block, which may hold anything, into a back end.

    Gives OK, BAD_ARGUMENT, RAW_CHANGE, MISALIGNED, SMALL_BLOCK or NO_DECODER.
    """
    if int(address_of(block)) % ALIGNMENT:
        return status.MISALIGNED
    if not 0 <= (least := speaker_size(voice, settings)) <= len(block):
        return status.BAD_ARGUMENT if least < 0 else status.SMALL_BLOCK
    has_opus = voice.codec == OPUS and bool(voice.packet_decoder)
    if not (voice.codec == GSM or has_opus or voice.run_decoder):
        return status.NO_DECODER
    speaker, rest = view(block, Speaker)[0], block[size_of(Speaker) :]
    opus, rest = rest[: opus_size(voice)], rest[opus_size(voice) :]
    work = rest[: min(len(rest) & -ALIGNMENT, _work_size(voice, SINUSOIDAL))]
    speaker.voice, speaker.work = voice, work
    start_shelf(
        speaker.shelf, voice, work[len(work) - shelf_size(voice) :], opus, rest[len(work) :]
    )
    return reset_speaker(speaker, settings)


@kernel
def scratch(speaker: Speaker) -> Span[u8]:
    """Lends the front end at least SCRATCH_BYTES of the back end's memory, 8-aligned.

    They are free from when a phrase is all pulled until the next `start_phrase`.
    """
    return speaker.work


@kernel
def _saving(silence: float, style: Style) -> float:
    """Returns the seconds that fast speech takes from a silence, to give to the words."""
    return silence / style.speed * HASTY_SILENCE_CUT * haste_at(style.speed)


@kernel
def _choose_pieces(speaker: Speaker, phrase: Phrase, style: Style) -> int:
    """Chooses a phrase's units and fills `first_phones`. Returns their number, or BAD_ARGUMENT."""
    voice, selection = speaker.voice, view(speaker.work, Selection)[0]
    phones = describe_phrase(voice, phrase, speaker.continues, selection.rows)
    if phones <= 0:
        return phones
    rows, count = selection.rows[:phones], phones * voice.parts
    slots, pieces = selection.slots[:count], speaker.pieces[:count]
    find_candidates(voice, rows, selection.targets, slots)
    search(voice, rows, slots, selection.chosen)
    find_pieces(voice, selection.chosen, pieces)
    spare = speaker.spare + _saving(TAIL_SECONDS, style) * (phrase.pause < 0)
    plan_changes(voice, rows, selection.targets, style, spare, pieces, view(slots, Springs))
    for row in rows:
        for later in range(row.syllable + 1, MOST_SYLLABLES + 1):
            speaker.first_phones[later] += 1
    return count


@kernel
def _start_speech(speaker: Speaker, pieces: Span[Piece], volume: float) -> int:
    """Readies the renderer for these units, and fills `phone_starts`. Returns a status."""
    voice, rate, times = speaker.voice, speaker.settings.rate, local(Times).starts
    renderer, join = view(speaker.work, Renderer)[0], speaker.settings.join
    memory = speaker.work[size_of(Renderer) : len(speaker.work) - shelf_size(voice)]
    if (fault := start_joining(renderer, join, speaker.shelf, pieces, memory, times)) != status.OK:
        return fault
    start_finisher(renderer.finisher, voice.rate, rate, volume)
    phones = len(pieces) // voice.parts
    for phone in range(phones + 1):
        speaker.phone_starts[phone] = resampled_length(times[phone * voice.parts], voice.rate, rate)
    speaker.speech_start += pause_length(speaker.owed_pause, rate)
    speaker.speech_end = speaker.speech_start + speaker.phone_starts[phones]
    return status.OK


@kernel
def start_phrase(speaker: Speaker, phrase: Phrase) -> int:
    """Chooses a phrase's units, and sets the time at which it ends.

    Its audio is the pause owed by the one before, its speech, and then its own pause or a short
    tail. `phrase` lies outside `scratch`, and is not read after this call. Gives OK, RAW_CHANGE,
    DAMAGED_AUDIO, or BAD_ARGUMENT for a phrase that is too long.
    """
    settings, style = speaker.settings, local(Style)
    drop_phrase(speaker)
    if len(phrase.syllables) > MOST_SYLLABLES or not 0 <= phrase.ending <= EXCLAMATION:
        return status.BAD_ARGUMENT
    style.speed = min(_SPEEDS[1], max(_SPEEDS[0], settings.speed * phrase.style.speed))
    style.pitch = min(_PITCHES[1], max(_PITCHES[0], settings.pitch + phrase.style.pitch))
    if len(phrase.syllables) and settings.join == RAW and (style.speed != 1 or style.pitch != 0):
        return status.RAW_CHANGE
    if (count := _choose_pieces(speaker, phrase, style)) < 0:
        return count
    pause = max(0.0, phrase.pause)
    if count:
        volume = settings.volume * phrase.style.volume
        if (fault := _start_speech(speaker, speaker.pieces[:count], volume)) != status.OK:
            return fault
        speaker.continues = phrase.ending <= COMMA
    if phrase.pause >= 0:
        speaker.owed_pause = speaker.tail = speaker.spare = 0.0
    elif count:
        pause, rest = TAIL_SECONDS / style.speed, usual_pause(phrase) - TAIL_SECONDS
        pause, speaker.spare = pause - _saving(TAIL_SECONDS, style), _saving(rest, style)
        speaker.owed_pause, speaker.tail = rest / style.speed - speaker.spare, pause
    speaker.end = speaker.speech_end + pause_length(pause, settings.rate)
    return status.OK


@kernel
def first_phone(speaker: Speaker, syllable: int) -> int:
    """Returns the index of a syllable's first phone or, past the last syllable, their number."""
    return speaker.first_phones[min(syllable, MOST_SYLLABLES)]


@kernel
def phone_start(speaker: Speaker, phone: int) -> i64:
    """Returns the sample at which a phone starts or, just past the last phone, at which it ends."""
    return speaker.speech_start + speaker.phone_starts[min(phone, MOST_PHONES)]


@kernel
def _due(speaker: Speaker, time: i64, most: int) -> int:
    """Returns how many of the next `most` samples come before a time."""
    return int(min(max(time - speaker.pulled, 0), most))


@kernel
def pull_speech(speaker: Speaker, samples: Span[i16]) -> int:
    """Writes samples, to the phrase's end at most. Returns their number, or DAMAGED_AUDIO."""
    start = _due(speaker, speaker.speech_start, len(samples))
    end = _due(speaker, speaker.speech_end, len(samples))
    count = _due(speaker, speaker.end, len(samples))
    clear(samples[:start])
    clear(samples[end:count])
    if start < end and (fault := render(view(speaker.work, Renderer)[0], samples[start:end])):
        speaker.speech_start = speaker.speech_end = speaker.end = speaker.pulled
        return fault
    speaker.pulled += count
    return count
