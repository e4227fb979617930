"""Opus through libsndfile, which needs it in Ogg: for format 1, and where libopus is missing."""

import io
import struct
import zlib
from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from shengyun.codec.opus import DAMAGED
from shengyun.codec.plan import FETCH_WIDTH
from shengyun.errors import PackError
from shengyun.old_native import Region
from shengyun.voice.layout import GSM_BYTES, GSM_FRAME, PACKET, RATE

CLOCK = 48000  # Ogg Opus counts samples at this rate
# Samples at that rate in one frame, by the top five bits of a packet.
FRAME_SIZES = (480, 960, 1920, 2880) * 3 + (480, 960) * 2 + (120, 240, 480, 960) * 4
FIRST_PAGE, LAST_PAGE = 2, 4
MIRRORED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


class _Reader(io.RawIOBase):
    """Reads mapped memory without the copy that BytesIO would make."""

    def __init__(self, memory: memoryview) -> None:
        self._memory, self._position = memory, 0

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        part = self._memory[self._position : self._position + len(buffer)]
        buffer[: len(part)] = part
        self._position += len(part)
        return len(part)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = max(offset + (0, self._position, len(self._memory))[whence], 0)
        return self._position


@contextmanager
def _opened(memory: memoryview, rate: int, advice: str) -> Iterator[Any]:
    try:
        import soundfile
    except (ImportError, OSError):
        raise PackError(f"this voice is in Opus, and nothing here decodes it; {advice}") from None
    try:
        with soundfile.SoundFile(_Reader(memory)) as stream:
            if (stream.subtype, stream.samplerate, stream.channels) != ("OPUS", rate, 1):
                raise PackError(f"{DAMAGED}: it is not mono at {rate} Hz")
            yield stream
    except soundfile.SoundFileError as error:
        raise PackError(f"{DAMAGED}: {error}") from None


def fetch_stream(audio: memoryview, fetches: "array[int]", source: Region) -> None:
    """From one stream of all runs, whose places are given as if they were GSM frames."""
    with _opened(audio, RATE, "install the Python package soundfile") as stream:
        for at in range(0, len(fetches), FETCH_WIDTH):
            first, wanted, to, _ = fetches[at : at + FETCH_WIDTH]
            if wanted:
                stream.seek(first // GSM_BYTES * GSM_FRAME)
                stream.buffer_read_into(source.memory.cast("h")[to : to + wanted], "int16")


def packets(audio: memoryview, at: int) -> Iterator[tuple[int, int]]:
    """The start and size of each packet from a run's first. A run holds all that is asked of it."""
    while at + PACKET.size < len(audio):
        size, at = audio[at] | audio[at + 1] << 8, at + PACKET.size
        if not 0 < size <= len(audio) - at:
            break
        yield at, size
        at += size
    raise PackError(f"{DAMAGED}: a packet is missing")


def _page(packet: bytes, number: int, time: int, flags: int = 0) -> bytes:
    lacing = b"\xff" * (len(packet) // 255) + bytes([len(packet) % 255])
    if len(lacing) > 255:
        raise PackError(f"{DAMAGED}: a packet is too long")
    head = struct.pack("<4sBBqII", b"OggS", 0, flags, time, 0, number)
    body = bytes([len(lacing)]) + lacing + packet
    # Ogg's CRC is zlib's with its bits mirrored and without the inversions.
    mirrored = zlib.crc32((head + bytes(4) + body).translate(MIRRORED), 0xFFFFFFFF) ^ 0xFFFFFFFF
    return head + mirrored.to_bytes(4, "big").translate(MIRRORED) + body


def _as_stream(audio: memoryview, first: int, wanted: int, rate: int) -> bytes:
    header = struct.pack("<8sBBHIhB", b"OpusHead", 1, 1, 0, rate, 0, 0)
    pages, time = [_page(header, 0, 0, FIRST_PAGE), _page(b"OpusTags" + bytes(8), 1, 0)], 0
    for start, size in packets(audio, first):
        packet = bytes(audio[start : start + size])
        frames = (1, 2, 2, packet[min(size - 1, 1)] & 63)[packet[0] & 3]
        time += max(frames, 1) * FRAME_SIZES[packet[0] >> 3]
        last = time * rate >= wanted * CLOCK
        pages.append(_page(packet, len(pages), time, LAST_PAGE * last))
        if last:
            break
    return b"".join(pages)


def fetch_packets(audio: memoryview, rate: int, fetches: "array[int]", source: Region) -> None:
    for at in range(0, len(fetches), FETCH_WIDTH):
        first, wanted, to, _ = fetches[at : at + FETCH_WIDTH]
        if wanted:
            wrapped = memoryview(_as_stream(audio, first, wanted, rate))
            with _opened(wrapped, rate, "install libopus (apt install libopus0)") as stream:
                stream.buffer_read_into(source.memory.cast("h")[to : to + wanted], "int16")
