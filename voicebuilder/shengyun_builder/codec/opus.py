"""Encodes all runs as one Ogg Opus stream."""

import io
import zlib

import numpy as np
import soundfile

from shengyun.voice.layout import RATE
from shengyun_builder.arrays import Array
from shengyun_builder.codec.gsm import CONTEXT

COMPRESSION = 0.928  # libsndfile's scale; about 24 kbit/s
FRAME_BYTES = 30.0  # the usual cost of 10 ms
PAGE_HEADER = 27
MIRRORED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


def _page_checksum(page: bytes) -> bytes:
    """Ogg's CRC is zlib's with its bits mirrored and without the inversions."""
    mirrored = zlib.crc32(page.translate(MIRRORED), 0xFFFFFFFF) ^ 0xFFFFFFFF
    return mirrored.to_bytes(4, "big").translate(MIRRORED)


def _with_fixed_serial(stream: bytes) -> bytes:
    """libsndfile numbers a stream at random, and the same input must give the same pack."""
    pages, start = [], 0
    while start < len(stream):
        body = start + PAGE_HEADER + stream[start + PAGE_HEADER - 1]
        page = bytearray(stream[start : body + sum(stream[start + PAGE_HEADER : body])])
        page[14:18], page[22:26] = b"SYUN", bytes(4)
        page[22:26] = _page_checksum(bytes(page))
        pages.append(page)
        start += len(page)
    return b"".join(pages)


def encode_opus(cuts: list[Array]) -> bytes:
    stream = io.BytesIO()
    with soundfile.SoundFile(
        stream, "w", RATE, 1, "OPUS", format="OGG", compression_level=COMPRESSION
    ) as file:
        for samples in cuts:
            file.write(samples[CONTEXT:-CONTEXT].astype(np.float32) / 32768)
    return _with_fixed_serial(stream.getvalue())
