"""Speaks phrases in order, keeping time and the pauses between them.

    start_speaker(block, voice, settings)
    speaker = view(block, Speaker)[0]
    for each phrase:
        start_phrase(speaker, phrase)
        while pull(speaker, samples) > 0: ...

Times are in output samples from the start of the stream. Errors are those of `status.py`.
In Python, `shengyun.voice.pack.Pack.voice` is the opened `Voice`, with its Opus decoder lent, and
`Pack.check(status)` raises the error for a negative status.
"""

from shengyun.core.phrase import Phrase
from shengyun.core.voice.records import Voice
from shengyun.native.kernel import Record, Span, borrowed, i16, i64, kernel, u8

SCRATCH_BYTES = 32768


class Settings(Record):
    """Within `ranges.py`."""

    speed: float
    pitch: float  # semitones
    volume: float
    rate: int  # of the output, in hertz
    join: int  # PSOLA, RAW or SINUSOIDAL


class Speaker(Record):
    """Lies at the start of its block, which must not move."""

    voice: Voice = borrowed()
    settings: Settings
    pulled: i64  # the time of the next sample
    end: i64  # the time at which the phrase ends, with the silence that follows it


@kernel
def speaker_size(voice: Voice, settings: Settings) -> int:
    """The least block in bytes, a multiple of 8; or BAD_ARGUMENT for settings out of range."""
    raise NotImplementedError


@kernel
def cache_size(voice: Voice) -> int:
    """Further bytes that make this voice faster, with the same samples. Any number will do.

    With so many, `reset_speaker` takes any settings. Pages are touched only as they are needed.
    """
    raise NotImplementedError


@kernel
def start_speaker(block: Span[u8], voice: Voice, settings: Settings) -> int:
    """`block` is 8-aligned, and may hold anything.

    Gives OK, BAD_ARGUMENT, RAW_CHANGE, MISALIGNED, SMALL_BLOCK or NO_DECODER.
    """
    raise NotImplementedError


@kernel
def reset_speaker(speaker: Speaker, settings: Settings) -> int:
    """Starts a new stream at time 0, at any moment, and keeps the cache.

    Gives OK, BAD_ARGUMENT, RAW_CHANGE or SMALL_BLOCK.
    """
    raise NotImplementedError


@kernel
def scratch(speaker: Speaker) -> Span[u8]:
    """At least SCRATCH_BYTES, 8-aligned, and always the same ones.

    The caller may use them from when a phrase is all pulled until `start_phrase`.
    """
    raise NotImplementedError


@kernel
def start_phrase(speaker: Speaker, phrase: Phrase) -> int:
    """Chooses its units, and sets `end`. The phrase before must be all pulled.

    Its audio is the pause owed by the one before, its speech, and then its own pause or a short
    tail. `phrase` lies outside `scratch`, and is not read after this call. Gives OK, RAW_CHANGE,
    DAMAGED_AUDIO, or BAD_ARGUMENT for a phrase that is too long.
    """
    raise NotImplementedError


@kernel
def syllable_start(speaker: Speaker, index: int) -> i64:
    """When a syllable of the phrase starts or, for the index after the last, when that ends.

    A word said in English is all in its first stand-in. A phrase with no syllables has index 0.
    """
    raise NotImplementedError


@kernel
def pull(speaker: Speaker, samples: Span[i16]) -> int:
    """Gives how many were written, fewer than asked only at the phrase's end; or DAMAGED_AUDIO."""
    raise NotImplementedError
