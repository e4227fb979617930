"""The CRC-32 of zlib, and look-up in tables that are keyed by it."""

from shengyun.native.kernel import (
    Record,
    Span,
    array_of,
    clear,
    copy,
    i32,
    kernel,
    local,
    room,
    u8,
    view,
)

_POLYNOMIAL = 0xEDB88320
# x^300 + x^155 + x^117 + x^89 + 1 is a multiple of it (Russell's "Chorba", 2024). So a word may be
# taken out and added to the four that lie so far after it, which needs no table and vectorises.
_FOLD_DISTANCE, _FOLD_OFFSETS = 300, (145, 183, 211)
_BATCH = 704  # 32-bit words that are folded at a time


def _remainder(byte: int) -> int:
    for _ in range(8):
        byte = byte >> 1 ^ _POLYNOMIAL * (byte & 1)
    return byte


_TABLE = array_of(i32, map(_remainder, range(256)))


class _FoldedWords(Record):
    """The words of one batch that were folded forwards, after the latest of the batch before."""

    words: Span[i32] = room(_FOLD_DISTANCE + _BATCH)


@kernel
def crc_step(state: int, byte: int) -> int:
    """Returns the CRC's state after one more byte. It starts at -1, and the checksum is ~state."""
    return _TABLE[(state ^ byte) & 255] ^ state >> 8 & 0xFFFFFF


@kernel
def _carried(taken: Span[i32], at: int) -> int:
    """Returns the XOR of the four earlier words that are folded into the word at `at`."""
    return (
        taken[at - _FOLD_DISTANCE]
        ^ taken[at - _FOLD_OFFSETS[0]]
        ^ taken[at - _FOLD_OFFSETS[1]]
        ^ taken[at - _FOLD_OFFSETS[2]]
    )


@kernel
def crc32(data: Span[u8]) -> int:
    """Returns the CRC-32 of `data`, which must be 4-aligned, as a signed number."""
    words, taken = view(data, i32), local(_FoldedWords).words
    clear(taken)
    first = -1  # the starting state, which goes into the first word
    while len(words) >= _BATCH + _FOLD_DISTANCE:
        taken[0] ^= first
        for at in range(_FOLD_DISTANCE, _FOLD_DISTANCE + _BATCH):
            taken[at] = words[at - _FOLD_DISTANCE] ^ _carried(taken, at)
        copy(taken[_BATCH:], taken)
        words, first = words[_BATCH:], 0
    clear(taken[_FOLD_DISTANCE:])
    state = first
    for at, byte in enumerate(data[(len(data) & -4) - 4 * len(words) :]):
        state ^= (
            _carried(taken, _FOLD_DISTANCE + (at >> 2))
            if at < 4 * _FOLD_DISTANCE and not at & 3
            else 0
        )
        state = crc_step(state, byte)
    return ~state


@kernel
def hashed_value(entries: Span[i32], key: int) -> int:
    """Returns the signed byte that a table stores for the CRC `key`, or 0 if it has none.

    Each entry is the top 24 bits of a CRC and then that byte. The entries are sorted.
    """
    wanted, found, left = key >> 8 & 0xFFFFFF, 0, len(entries)
    while left > 1:
        half = left >> 1
        found += half if entries[found + half] >> 8 & 0xFFFFFF <= wanted else 0
        left -= half
    is_listed = left > 0 and entries[found] >> 8 & 0xFFFFFF == wanted
    return entries[found] << 24 >> 24 if is_listed else 0
