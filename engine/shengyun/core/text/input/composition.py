"""Composes a character with a combining mark, so that decomposed text (NFD) reads as usual."""

from unicodedata import decomposition, name, normalize

from shengyun.native.kernel import array_of, i32, kernel, u16

FIRST_COMBINING, LAST_COMBINING = 0x300, 0x36F
NEGATING_SLASH = 0x338  # It makes = into ≠.
_MATHEMATICS_END = 0x2300


def _pairs() -> dict[int, int]:
    """Maps a base and a mark, packed in one number, to the character that they make."""
    pairs = {}
    for char in map(chr, range(_MATHEMATICS_END)):
        parts = decomposition(char).split()
        # Cyrillic and polytonic Greek cannot be spoken either way, and would double the table.
        is_unspoken = name(char, "").startswith("CYRILLIC") or "\u1f00" <= char <= "\u1fff"
        if len(parts) == 2 and parts[0].isalnum() and not is_unspoken:
            base, mark = (int(part, 16) for part in parts)
            if (
                FIRST_COMBINING <= mark <= LAST_COMBINING
                and normalize("NFC", chr(base) + chr(mark)) == char
            ):
                pairs[base << 8 | mark - FIRST_COMBINING] = ord(char)
    return dict(sorted(pairs.items()))


_KEYS, _COMPOSED = array_of(i32, _pairs()), array_of(u16, _pairs().values())


@kernel
def composed(base: int, mark: int) -> int:
    """Returns the one character that a base and a combining mark make, or 0 if there is none."""
    if FIRST_COMBINING <= mark <= LAST_COMBINING:
        for at, key in enumerate(_KEYS):
            if key == base << 8 | mark - FIRST_COMBINING:
                return _COMPOSED[at]
    return 0
