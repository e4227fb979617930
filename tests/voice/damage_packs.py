"""Damages the default pack in seeded ways, then prints how many were refused and how many spoke."""

import random
import struct
import tempfile
import zlib
from pathlib import Path

from shengyun import PackError, Voice
from shengyun.voice.layout import HEADER, SECTION, SECTIONS
from shengyun.voice.locate import find_voice
from shengyun.voice.pack import TABLE_END

TEXT = "今天天气很好，我们一起去哪儿玩？啊！验证码是738205"
EXTREMES = [0, 1, -1, 2, 60, 61, 64, 255, 400, 64000, 2**31 - 1, -(2**31), 0x7FC00000, 0x7F800000]
EXTREMES += [struct.unpack("<i", struct.pack("<f", value))[0] for value in (199, -199, 9e4, 1e-30)]


def damaged(good, chance):
    data, kind = bytearray(good), chance.randrange(10)
    if kind == 0:
        return data[: chance.randrange(len(data) if chance.random() < 0.5 else 200)]
    if kind == 1:
        data[chance.randrange(len(data))] ^= 1 << chance.randrange(8)
        return data
    places = [*SECTION.iter_unpack(good[HEADER.size : TABLE_END]), (HEADER.size, 8 * len(SECTIONS))]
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
        offset, size = places[list(SECTIONS).index("units")]
        column, width = chance.randrange(7, SECTIONS["units"]), SECTIONS["units"]
        data[offset + column : offset + size : width] = chance.randbytes(size // width)
    struct.pack_into("<I", data, HEADER.size - 4, zlib.crc32(memoryview(data)[HEADER.size :]))
    return data


def main():
    good, chance = Path(find_voice(None)).read_bytes(), random.Random(0)
    refused = spoken = 0
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(700):
            path = Path(folder, "damaged.voice")
            path.unlink(missing_ok=True)
            path.write_bytes(damaged(good, chance))
            try:
                voice = Voice.load(path)
            except PackError:
                refused += 1
                continue
            voice.synthesize(TEXT, join="raw")
            how = {"speed": chance.choice([0.5, 1, 3]), "pitch": chance.choice([-12, 0, 12])}
            voice.synthesize(TEXT, join=chance.choice(["psola"] * 5 + ["sinusoidal"]), **how)
            spoken += 1
    print(refused, spoken)


if __name__ == "__main__":
    main()
