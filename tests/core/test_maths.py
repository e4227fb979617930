import math
import random
import zlib

import pytest

from shengyun.core import maths
from shengyun.core.formats.checksum import crc32
from shengyun.core.phonology import sounds
from shengyun.core.phonology.phones import syllables

VALUES = [random.Random(n).uniform(-20, 20) // 2**-10 * 2**-10 for n in range(300)]


def test_functions_agree_with_libm():
    for value in VALUES:
        assert maths.exp(value) == pytest.approx(math.exp(value), rel=5e-7)
        assert maths.log(math.exp(value)) == pytest.approx(value, rel=3e-7, abs=3e-7)
        assert maths.cos_turns(value) == pytest.approx(math.cos(2 * math.pi * value), abs=5e-7)


@pytest.mark.parametrize("size", [0, 1, 4, 7, 1000, 4015, 4016, 4017, 6831, 6832, 100_003])
def test_checksum_is_zlibs(size):
    data = random.Random(size).randbytes(size)
    assert crc32(data) & 0xFFFFFFFF == zlib.crc32(data)


def test_sounds_keep_their_names():
    for name in [*(body + "3" for body in syllables()), "nar3", "r5"]:
        assert sounds.syllable_name(sounds.syllable_code(name)) == name
    for name in ("B", "UW2", "AH0", "EY1", "."):
        assert sounds.phone_name(sounds.phone_code(name)) == name
