"""Damages a pack in seeded ways, then prints how many were refused and how many spoke."""

import random
import struct
import sys
import tempfile
import zlib
from pathlib import Path
from typing import Any

from shengyun import PackError, Voice
from shengyun.core.formats.voice import layout
from shengyun.core.formats.voice.rows import ROW_BYTES
from shengyun.runtime.packs import format1
from shengyun.runtime.packs.locate import find_voice
from shengyun.runtime.packs.sections import HEADER, PLACE

SECTIONS = dict(zip(layout.SECTIONS, ROW_BYTES, strict=True))
TEXT = "今天天气很好，我们一起去哪儿玩？啊！验证码是738205，open the file"
EXTREMES = [
    0,
    1,
    -1,
    2,
    60,
    61,
    64,
    101,
    255,
    400,
    64000,
    2**31 - 1,
    -(2**31),
    0x7FC00000,
    0x7F800000,
]
EXTREMES += [struct.unpack("<i", struct.pack("<f", value))[0] for value in (199, -199, 9e4, 1e-30)]


def damaged(good: bytes, chance: random.Random) -> bytearray:
    data, kind = bytearray(good), chance.randrange(10)
    if kind == 0:
        return data[: chance.randrange(len(data) if chance.random() < 0.5 else 200)]
    if kind == 1:
        data[chance.randrange(len(data))] ^= 1 << chance.randrange(8)
        return data
    rows = format1.SECTIONS if good[8] == 1 else SECTIONS
    places = [
        *PLACE.iter_unpack(good[HEADER.size :][: PLACE.size * len(rows)]),
        (HEADER.size, 8 * len(rows)),
    ]
    offset, size = chance.choice(places)
    # Many changes at once make it likely that a unit in use is hit.
    for _ in range(chance.choice([1, 1, 5, 300, 20_000])):
        if kind < 6:
            at = offset + chance.randrange(size // 4) * 4
            struct.pack_into("<i", data, at, chance.choice(EXTREMES))
        else:
            data[offset + chance.randrange(size)] ^= 1 << chance.randrange(8)
    if kind == 9:
        # Any value is allowed in the columns that only feed arithmetic.
        data[:] = good
        name = chance.choice(["units", "edges" if "edges" in rows else "units"])
        (offset, size), width = places[list(rows).index(name)], rows[name]
        column = chance.randrange(7 if name == "units" else 0, width)
        data[offset + column : offset + size : width] = chance.randbytes(size // width)
    struct.pack_into("<I", data, HEADER.size - 4, zlib.crc32(memoryview(data)[HEADER.size :]))
    return data


def main(name: str, count: str) -> None:
    good, chance = Path(find_voice(name)).read_bytes(), random.Random(0)
    refused = spoken = 0
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(int(count)):
            path = Path(folder, "damaged.voice")
            path.unlink(missing_ok=True)
            path.write_bytes(damaged(good, chance))
            how: dict[str, Any] = {
                "speed": chance.choice([0.5, 1, 2, 6]),
                "pitch": chance.choice([-12, 0, 12]),
                "join": chance.choice(["psola"] * 5 + ["sinusoidal"]),
            }
            try:
                voice = Voice.load(path)
                voice.synthesize(TEXT, join="raw")
                voice.synthesize(TEXT, **how)
                spoken += 1
            except PackError:  # Opus packets are checked as they are decoded
                refused += 1
    print(refused, spoken)


if __name__ == "__main__":
    main(*sys.argv[1:])
