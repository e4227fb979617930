"""Takes a pack apart into its sections, and puts one together."""

import struct
import zlib
from collections.abc import Mapping

from shengyun.core.formats.voice import layout
from shengyun.core.formats.voice.layout import ALIGNMENT, EXTENT_BYTES, HEADER_BYTES

HEADER = struct.Struct("<8sIII")  # magic, version, file size, CRC-32 of all that follows
PLACE = struct.Struct("<II")  # offset, size


def find_sections(
    pack: memoryview, names: tuple[str, ...] = layout.SECTIONS
) -> dict[str, memoryview]:
    """Of a pack whose sections are known to be in place."""
    places = (PLACE.unpack_from(pack, HEADER_BYTES + EXTENT_BYTES * n) for n in range(len(names)))
    return {name: pack[at : at + size] for name, (at, size) in zip(names, places, strict=True)}


def join_sections(sections: Mapping[str, bytes | memoryview]) -> bytes:
    first, places, body = HEADER_BYTES + EXTENT_BYTES * len(layout.SECTIONS), b"", bytearray()
    for name in layout.SECTIONS:
        body += bytes(-(first + len(body)) % ALIGNMENT)
        places += PLACE.pack(first + len(body), len(sections[name]))
        body += sections[name]
    checksum = zlib.crc32(body, zlib.crc32(places))
    return (
        HEADER.pack(layout.PACK_MAGIC, layout.PACK_VERSION, first + len(body), checksum)
        + places
        + body
    )
