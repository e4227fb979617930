"""Spells a syllable as pinyin or as ARPAbet, for SHENGYUN_SYLLABLE events."""

from shengyun.core.phonology import phones, sounds
from shengyun.native.kernel import Span, Table, kernel, u8

SYLLABLE_NAME_BYTES = 160  # This holds a user's longest word, even if that is one syllable.
_PINYIN_WIDTH, _ARPABET_WIDTH = 6, 2  # letters in "zhuang" and in "AH"
_PINYIN_NAMES = "".join(body.ljust(_PINYIN_WIDTH) for body in sounds.BODIES).encode()
_ARPABET_NAMES = "".join(
    name.ljust(_ARPABET_WIDTH)[:_ARPABET_WIDTH] for name in phones.PHONES[sounds.ENGLISH_OFFSET :]
).encode()


@kernel
def _copy_name(names: Table[u8], number: int, width: int, text: Span[u8]) -> int:
    """Copies one name from a table of names that are padded with spaces, and returns its length."""
    length = 0
    while length < width and names[number * width + length] > ord(" "):
        text[length] = names[number * width + length]
        length += 1
    return length


@kernel
def spell_pinyin(code: int, text: Span[u8]) -> None:
    """Writes a Mandarin syllable as a C string, such as "nar3"."""
    length = _copy_name(_PINYIN_NAMES, code // sounds.BODY, _PINYIN_WIDTH, text)
    if code & sounds.ERHUA:
        text[length] = ord("r")
        length += 1
    text[length], text[length + 1] = ord("0") + (code & sounds.TONE_MASK), 0


@kernel
def spell_arpabet(syllable: Span[u8], text: Span[u8]) -> None:
    """Writes the phones of an English syllable as a C string, such as "L OW1"."""
    length = 0
    for phone in syllable[: min(len(syllable), len(text) // len(b"AH0 "))]:
        number = phone & sounds.ENGLISH_MASK
        length += _copy_name(_ARPABET_NAMES, number, _ARPABET_WIDTH, text[length:])
        if phone & sounds.STRESS_MASK:
            text[length] = ord("0") + phone // sounds.UNSTRESSED_BITS - 1
            length += 1
        text[length] = ord(" ")
        length += 1
    text[max(length - 1, 0)] = 0
