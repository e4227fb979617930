"""The functions of `shengyun.h` that push text and controls. A stream starts with its front end."""

from shengyun.core.api import input_options, status
from shengyun.core.api.controls import Control
from shengyun.core.api.handles import is_buffer, takes_text
from shengyun.core.text.english.syllabification import ReadingBuffer, start_reading
from shengyun.core.text.frontend import Frontend
from shengyun.core.text.input.markup.streaming import is_inside_markup, set_markup_format
from shengyun.core.text.input.scanner import flush_input, scan_control, scan_reading, scan_text
from shengyun.core.text.input.utf8 import Utf8Decoder, accepts_byte, decode_byte
from shengyun.core.text.lexicon.parse_errors import ANY_ALPHABET, ParseError
from shengyun.core.text.lexicon.reading_parser import add_reading
from shengyun.native.kernel import (
    Record,
    Span,
    address_of,
    clear,
    i32,
    kernel,
    local,
    room,
    u8,
    u16,
)

_MAX_SPELLED_BYTES = 512


class GivenReading(Record):
    """Holds a text's code points and its reading's sounds while they are parsed."""

    characters: Span[i32] = room(input_options.MAX_READING_CHARACTERS)
    sounds: Span[u16] = room(_MAX_SPELLED_BYTES + 2)  # The parser needs two more than its bytes.


@kernel
def set_markup(frontend: Frontend, markup: int) -> int:
    """States the format of the text that follows. Returns a status."""
    if not (
        takes_text(frontend)
        and input_options.MARKUP_AUTO <= markup <= input_options.MARKUP_MARKDOWN
    ):
        return status.BAD_ARGUMENT
    set_markup_format(frontend.input_buffer, markup)
    return status.OK


@kernel
def set_offsets(frontend: Frontend, start: int, end: int) -> int:
    """Says where in the caller's document the text that follows comes from. Returns a status."""
    if not takes_text(frontend):
        return status.BAD_ARGUMENT
    frontend.input_buffer.offset, frontend.input_buffer.shared_end = start, end
    return status.OK


@kernel
def push(frontend: Frontend, text: Span[u8]) -> int:
    """Takes as much UTF-8 as there is room for. Returns the number of bytes, or an error."""
    if not (takes_text(frontend) and is_buffer(address_of(text), len(text))):
        return status.BAD_ARGUMENT
    return 0 if frontend.owes_flush else scan_text(frontend.input_buffer, text)


@kernel
def _check_between_characters(frontend: Frontend) -> int:
    """Returns BAD_TEXT, and drops the broken character, if the text so far ends inside one."""
    decoder = frontend.input_buffer.decoder
    is_broken = decoder.missing != 0
    clear(decoder)
    return status.BAD_TEXT if is_broken else status.OK


@kernel
def push_control(frontend: Frontend, control: Control) -> int:
    """Takes a control. Returns 1, or 0 if the stream must be pulled first, or an error."""
    if not (takes_text(frontend) and address_of(control)):
        return status.BAD_ARGUMENT
    if frontend.owes_flush:
        return 0
    return _check_between_characters(frontend) or scan_control(frontend.input_buffer, control)


@kernel
def _decode(text: Span[u8], characters: Span[i32]) -> int:
    """Returns the number of code points, or BAD_TEXT, or BAD_READING if they do not fit."""
    decoder, count = local(Utf8Decoder), 0
    clear(decoder)
    for byte in text:
        if not accepts_byte(decoder, byte):
            return status.BAD_TEXT
        if decode_byte(decoder, byte):
            if count == len(characters):
                return status.BAD_READING
            characters[count] = decoder.code
            count += 1
    return status.BAD_TEXT if decoder.missing else count


@kernel
def push_reading(frontend: Frontend, text: Span[u8], spelled: Span[u8]) -> int:
    """Takes a text with its pinyin or ARPAbet. It returns as `push_control` does."""
    are_buffers = is_buffer(address_of(text), len(text)) and is_buffer(
        address_of(spelled), len(spelled)
    )
    if not (takes_text(frontend) and are_buffers):
        return status.BAD_ARGUMENT
    given = local(GivenReading)
    reading = start_reading(given.sounds, local(ReadingBuffer))
    if (count := _decode(text, given.characters)) < 0:
        return count
    if not (
        len(spelled) <= _MAX_SPELLED_BYTES
        and add_reading(frontend.language, spelled, ANY_ALPHABET, reading, local(ParseError))
        and reading.count <= input_options.MAX_READING_SOUNDS
    ):
        return status.BAD_READING
    if frontend.owes_flush:
        return 0
    return _check_between_characters(frontend) or scan_reading(
        frontend.input_buffer, given.characters[:count], given.sounds[: reading.count]
    )


@kernel
def flush(frontend: Frontend) -> int:
    """Ends the line, so that all of the text can be pulled. Returns a status."""
    if not takes_text(frontend):
        return status.BAD_ARGUMENT
    frontend.owes_flush = True
    return _check_between_characters(frontend)


@kernel
def flush_partial(frontend: Frontend) -> int:
    """Lets the text so far be pulled, without ending its line. Returns 1, or 0 if it cannot yet."""
    if not takes_text(frontend):
        return status.BAD_ARGUMENT
    input_buffer = frontend.input_buffer
    if (
        frontend.owes_flush
        or input_buffer.is_cut
        or input_buffer.decoder.missing
        or is_inside_markup(input_buffer)
    ):
        return 0
    flush_input(input_buffer, False)
    return 1
