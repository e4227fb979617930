"""CRC-32, as zlib has it."""

from shengyun.native.kernel import Span, array_of, i32, kernel, u8

_POLYNOMIAL = 0xEDB88320
_SLICES = 4  # bytes taken at a time


def _remainder(byte: int, bits: int) -> int:
    for _ in range(bits):
        byte = byte >> 1 ^ _POLYNOMIAL * (byte & 1)
    return byte


_TABLE = array_of(i32, (_remainder(b, 8 * n + 8) for n in range(_SLICES) for b in range(256)))


@kernel
def crc_step(state: int, byte: int) -> int:
    """The state starts as -1, and the checksum is its inverse."""
    return _TABLE[(state ^ byte) & 255] ^ state >> 8 & 0xFFFFFF


@kernel
def crc32(data: Span[u8], earlier: int = 0) -> int:
    """`earlier` is the checksum of what came before. The 32 bits are given as a signed number."""
    state, whole = ~earlier, len(data) - len(data) % _SLICES
    for at in range(0, whole, _SLICES):
        state ^= data[at] | data[at + 1] << 8 | data[at + 2] << 16 | data[at + 3] << 24
        low = _TABLE[768 + (state & 255)] ^ _TABLE[512 + (state >> 8 & 255)]
        state = low ^ _TABLE[256 + (state >> 16 & 255)] ^ _TABLE[state >> 24 & 255]
    for byte in data[whole:]:
        state = crc_step(state, byte)
    return ~state
