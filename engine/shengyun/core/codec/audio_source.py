"""A run's coded bytes: in place, or read from the pack's file by a function that is lent."""

from shengyun.core.formats.voice.records import Voice
from shengyun.native.kernel import Address, Span, copy, foreign, i64, kernel, u8, wide


@foreign
def _read(function: Address, file: int, buffer: Span[u8], offset: i64) -> int:
    """POSIX's `pread64`."""
    raise NotImplementedError


@kernel
def lend_reader(voice: Voice, pread: Address, file: int, audio_at: int) -> None:
    """`audio_at` is where the audio starts in the file. With no function, none is used."""
    voice.reader, voice.file, voice.audio_at = pread, file, audio_at


@kernel
def read_audio(voice: Voice, place: int, buffer: Span[u8]) -> None:
    """Fills `buffer` from the byte `place` of the audio, which has so many."""
    reader, offset = voice.reader, wide(voice.audio_at) + place
    if not reader or _read(reader, voice.file, buffer, offset) != len(buffer):
        copy(voice.audio[place:][: len(buffer)], buffer)


@kernel
def run_audio(voice: Voice, run: int, buffer: Span[u8]) -> Span[u8]:
    """From the run's start on. It is put in `buffer` if it is to be read, and fits."""
    place = min(voice.runs[run].audio, len(voice.audio))
    end = min(voice.runs[run + 1].audio, len(voice.audio)) if run + 1 < len(voice.runs) else place
    if not (voice.reader and 0 < end - place <= len(buffer)):
        return voice.audio[place:]
    read_audio(voice, place, buffer[: end - place])
    return buffer[: end - place]
