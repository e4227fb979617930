"""Decodes UTF-8 a byte at a time, refusing overlong forms, surrogates and codes past Unicode's."""

from shengyun.native.kernel import Record, Span, clear, kernel, local, u8


class Utf8Decoder(Record):
    """The state of a UTF-8 decoder between bytes. All zeros is its start."""

    code: int  # the code point of the latest character, as far as it is decoded
    size: int  # its length in bytes
    missing: int  # how many of those have yet to come


@kernel
def accepts_byte(decoder: Utf8Decoder, byte: int) -> bool:
    """Returns whether `byte` may come next in valid UTF-8."""
    if not decoder.missing:
        return byte < 0x80 or 0xC2 <= byte <= 0xF4
    if byte & 0xC0 != 0x80:
        return False
    least = (decoder.code << 6 | byte & 63) << 6 * (decoder.missing - 1)
    if decoder.size == 3:
        return least >= 0x800 and not 0xD800 <= least <= 0xDFFF
    return decoder.size == 2 or 0x10000 <= least <= 0x10FFFF


@kernel
def decode_byte(decoder: Utf8Decoder, byte: int) -> bool:
    """Decodes a byte that `accepts_byte` allows. Returns whether the character is complete."""
    if decoder.missing:
        decoder.code = decoder.code << 6 | byte & 63
        decoder.missing -= 1
    elif byte < 0x80:
        decoder.code, decoder.size = byte, 1
    else:
        decoder.size = 2 + (byte >= 0xE0) + (byte >= 0xF0)
        decoder.code, decoder.missing = byte & 0x7F >> decoder.size, decoder.size - 1
    return decoder.missing == 0


@kernel
def is_utf8(text: Span[u8]) -> bool:
    """Returns whether `text` is valid UTF-8 that ends with a whole character."""
    decoder = local(Utf8Decoder)
    clear(decoder)
    for byte in text:
        if not accepts_byte(decoder, byte):
            return False
        decode_byte(decoder, byte)
    return decoder.missing == 0


@kernel
def code_at(text: Span[u8], at: int) -> tuple[int, int]:
    """Returns the code point that starts at byte `at`, and the byte after it.

    At the end of the text the code point is 0.
    """
    decoder = local(Utf8Decoder)
    clear(decoder)
    while at < len(text) and not decode_byte(decoder, text[at]):
        at += 1
    return decoder.code, min(at + 1, len(text))


@kernel
def encode_utf8(code: int, text: Span[u8]) -> int:
    """Writes a code point below U+10000 as UTF-8, and returns its length in bytes."""
    size = 1 + (code >= 0x80) + (code >= 0x800)
    for at in range(size - 1, 0, -1):
        text[at], code = 0x80 | code & 63, code >> 6
    text[0] = code if size == 1 else 0xF00 >> size & 0xF0 | code
    return size
