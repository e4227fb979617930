"""Opus through libsndfile, which needs it in Ogg: for format 1, and where libopus is missing."""

import ctypes
import io
import struct
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from shengyun.core.api import status
from shengyun.core.formats.voice.layout import GSM_BYTES, GSM_FRAME, PACKET_HEADER
from shengyun.errors import PackError

DAMAGED = "the voice's Opus audio is damaged"
CLOCK = 48000  # Ogg Opus counts samples at this rate
# Samples at that rate in one frame, by the top five bits of a packet.
FRAME_SIZES = (480, 960, 1920, 2880) * 3 + (480, 960) * 2 + (120, 240, 480, 960) * 4
FIRST_PAGE, LAST_PAGE = 2, 4
MIRRORED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))
INSTALL_ADVICE = {
    "win32": "put opus.dll in a folder on the PATH",
    "darwin": "install libopus (brew install opus)",
}.get(sys.platform, "install libopus (on Debian, apt install libopus0)")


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


def packets(audio: memoryview, at: int) -> Iterator[tuple[int, int]]:
    """The start and size of each packet from a run's first. A run holds all that is asked of it."""
    while at + PACKET_HEADER < len(audio):
        size, at = audio[at] | audio[at + 1] << 8, at + PACKET_HEADER
        if not 0 < size <= len(audio) - at:
            break
        yield at, size
        at += size
    raise PackError(f"{DAMAGED}: a packet is missing")


def packet_time(packet: bytes | memoryview) -> int:
    """In samples at the CLOCK's rate."""
    frames = (1, 2, 2, packet[min(len(packet) - 1, 1)] & 63)[packet[0] & 3]
    return max(frames, 1) * FRAME_SIZES[packet[0] >> 3]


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
        time += packet_time(packet)
        last = time * rate >= wanted * CLOCK
        pages.append(_page(packet, len(pages), time, LAST_PAGE * last))
        if last:
            break
    return b"".join(pages)


def run_decoder(audio: memoryview, codec: str, rate: int, errors: list[BaseException]) -> Any:
    """For `lend_run_decoder`. It adds to `errors` what it cannot raise through the core."""

    def decode(place: int, address: int, count: int) -> int:
        samples = (ctypes.c_int16 * count).from_address(address)
        try:
            if codec == "ogg":  # one stream of all runs, placed as if they were GSM frames
                with _opened(audio, rate, "install the Python package soundfile") as stream:
                    stream.seek(place // GSM_BYTES * GSM_FRAME)
                    done = stream.buffer_read_into(samples, "int16")
            else:
                wrapped = memoryview(_as_stream(audio, place, count, rate))
                with _opened(wrapped, rate, INSTALL_ADVICE) as stream:
                    done = stream.buffer_read_into(samples, "int16")
            samples[done:] = [0] * (count - done)
        except BaseException as error:
            errors[:] = [error]
            return status.DAMAGED_AUDIO
        return status.OK

    return ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_int32, ctypes.c_void_p, ctypes.c_int32)(decode)
