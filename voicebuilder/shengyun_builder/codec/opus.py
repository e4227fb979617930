"""Encodes a run as Opus packets: with libopus or, where that is missing, libsndfile."""

import ctypes
import io
import struct
from collections.abc import Iterator
from ctypes import c_int, c_void_p

import numpy as np
import soundfile

from shengyun.core.formats.voice.layout import GSM_FRAME, RATE
from shengyun.runtime.packs.opus import libopus
from shengyun_builder.codec.gsm import CONTEXT
from shengyun_builder.common.arrays import Array
from shengyun_builder.errors import BuildError

PACKET = struct.Struct("<H")  # the size that comes before each
BITRATE = 30000
DELAY = 104  # the encoder's look-ahead, in samples
PACKET_FRAMES = (4, 2, 1)  # a long packet costs less than its parts
AUDIO_APPLICATION = 2049
SET_BITRATE, SET_VBR_CONSTRAINT, SET_COMPLEXITY, SET_BANDWIDTH, SET_SIGNAL = (
    4002,
    4020,
    4010,
    4008,
    4024,
)
REQUESTS = {
    SET_BITRATE: BITRATE,
    SET_VBR_CONSTRAINT: 0,
    SET_COMPLEXITY: 10,
    SET_BANDWIDTH: 1103,  # wide band
    SET_SIGNAL: 3001,  # voice
}
LARGEST_PACKET = 4000
COMPRESSION = 0.9  # about the same bit rate on libsndfile's scale
PAGE_HEADER = 27


def _libopus_packets(library: ctypes.CDLL, samples: Array) -> Iterator[bytes]:
    state = ctypes.create_string_buffer(library.opus_encoder_get_size(1))
    packet = ctypes.create_string_buffer(LARGEST_PACKET)
    # It is variadic. Apple silicon passes such arguments apart, so the fixed ones must be declared.
    library.opus_encoder_ctl.argtypes = (c_void_p, c_int)
    if error := library.opus_encoder_init(state, RATE, 1, AUDIO_APPLICATION):
        raise BuildError(f"libopus cannot start an encoder, with error {error}")
    for request, value in REQUESTS.items():
        if error := library.opus_encoder_ctl(state, request, c_int(value)):
            raise BuildError(f"libopus refuses the setting {request}, with error {error}")
    while len(samples):
        count = next(n * GSM_FRAME for n in PACKET_FRAMES if n * GSM_FRAME <= len(samples))
        size = library.opus_encode(state, c_void_p(samples.ctypes.data), count, packet, len(packet))
        if size <= 0:
            raise BuildError(f"libopus failed to encode, with error {size}")
        yield packet.raw[:size]
        samples = samples[count:]


def _libsndfile_packets(samples: Array) -> Iterator[bytes]:
    """Its packets last 20 ms, and are taken out of their Ogg pages."""
    file = io.BytesIO()
    kind = {"subtype": "OPUS", "format": "OGG", "compression_level": COMPRESSION}
    soundfile.write(file, samples / np.float32(32768), RATE, **kind)
    stream, at, found = file.getvalue(), 0, [b""]
    while at < len(stream):
        lacing = stream[at + PAGE_HEADER :][: stream[at + PAGE_HEADER - 1]]
        at += PAGE_HEADER + len(lacing)
        for size in lacing:
            found[-1] += stream[at : at + size]
            found += [b""] * (size < 255)
            at += size
    yield from found[2:][: -(-len(samples) // (2 * GSM_FRAME))]  # after its two headers


def encode_opus(samples: Array) -> bytes:
    """For a whole number of frames of samples, given with CONTEXT more on each side."""
    ahead = np.ascontiguousarray(samples[CONTEXT + DELAY : DELAY - CONTEXT], np.int16)
    library = libopus()
    packets = _libopus_packets(library, ahead) if library else _libsndfile_packets(ahead)
    return b"".join(PACKET.pack(len(packet)) + packet for packet in packets)
