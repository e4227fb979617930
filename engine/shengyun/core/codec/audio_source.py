"""Fetches a run's coded bytes: from memory, or from the pack's file through a C callback."""

from shengyun.core.formats.voice.records import Voice
from shengyun.native.kernel import Address, Span, copy, foreign, i64, kernel, u8, wide


@foreign
def _read(function: Address, file: int, buffer: Span[u8], offset: i64) -> int:
    """Calls POSIX's `pread64`, which returns the number of bytes read."""
    raise NotImplementedError


@kernel
def lend_reader(voice: Voice, pread: Address, file: int, audio_at: int) -> None:
    """Makes a voice read its audio from a file descriptor with `pread`, unless that is null.

    `audio_at` is the byte offset of the audio section in the file.
    """
    voice.reader, voice.file, voice.audio_at = pread, file, audio_at


@kernel
def read_audio(voice: Voice, byte_offset: int, buffer: Span[u8]) -> None:
    """Fills `buffer` from a byte offset of the audio section, which must have that many bytes.

    If there is no file, or reading it fails, the bytes come from the pack in memory.
    """
    reader, offset = voice.reader, wide(voice.audio_at) + byte_offset
    if not reader or _read(reader, voice.file, buffer, offset) != len(buffer):
        copy(voice.audio[byte_offset:][: len(buffer)], buffer)


@kernel
def run_audio(voice: Voice, run: int, buffer: Span[u8]) -> Span[u8]:
    """Returns coded bytes that begin at the start of a run, and may go on past its end.

    They are read into `buffer` if the voice has a file and the run fits. Otherwise they are in
    place.
    """
    byte_offset = min(voice.runs[run].audio, len(voice.audio))
    end = (
        min(voice.runs[run + 1].audio, len(voice.audio))
        if run + 1 < len(voice.runs)
        else byte_offset
    )
    if not (voice.reader and 0 < end - byte_offset <= len(buffer)):
        return voice.audio[byte_offset:]
    read_audio(voice, byte_offset, buffer[: end - byte_offset])
    return buffer[: end - byte_offset]
