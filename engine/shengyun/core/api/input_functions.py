"""The functions of `shengyun.h` that push text and controls. A stream starts with its front end."""

from shengyun.core.api import markers, status
from shengyun.core.api.controls import Control
from shengyun.core.api.handles import is_buffer, takes_text
from shengyun.core.text.english.syllabification import Reading, reading_in
from shengyun.core.text.frontend import Reader
from shengyun.core.text.input.markup.streaming import is_inside_markup, state_markup
from shengyun.core.text.input.scanner import flush_intake, take_control, take_reading, take_text
from shengyun.core.text.input.utf8 import Decoder, accepts, decode_byte
from shengyun.core.text.lexicon.parse_errors import ANY_ALPHABET, Fault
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

_MAX_READING_BYTES = 512


class GivenReading(Record):
    """Holds a text's code points and its reading's sounds while they are parsed."""

    characters: Span[i32] = room(markers.MOST_SHOWN)
    sounds: Span[u16] = room(_MAX_READING_BYTES + 2)  # The parser needs two more than its bytes.


@kernel
def set_markup(reader: Reader, markup: int) -> int:
    """States the format of the text that follows. Returns a status."""
    if not (takes_text(reader) and markers.MARKUP_AUTO <= markup <= markers.MARKUP_MARKDOWN):
        return status.BAD_ARGUMENT
    state_markup(reader.intake, markup)
    return status.OK


@kernel
def set_offsets(reader: Reader, start: int, end: int) -> int:
    """Says where in the caller's document the text that follows comes from. Returns a status."""
    if not takes_text(reader):
        return status.BAD_ARGUMENT
    reader.intake.offset, reader.intake.shared_end = start, end
    return status.OK


@kernel
def push(reader: Reader, text: Span[u8]) -> int:
    """Takes as much UTF-8 as there is room for. Returns the number of bytes, or an error."""
    if not (takes_text(reader) and is_buffer(address_of(text), len(text))):
        return status.BAD_ARGUMENT
    return 0 if reader.owes_flush else take_text(reader.intake, text)


@kernel
def _check_between_characters(reader: Reader) -> int:
    """Returns BAD_TEXT, and drops the broken character, if the text so far ends inside one."""
    decoder = reader.intake.decoder
    is_broken = decoder.missing != 0
    clear(decoder)
    return status.BAD_TEXT if is_broken else status.OK


@kernel
def push_control(reader: Reader, control: Control) -> int:
    """Takes a control. Returns 1, or 0 if the stream must be pulled first, or an error."""
    if not (takes_text(reader) and address_of(control)):
        return status.BAD_ARGUMENT
    if reader.owes_flush:
        return 0
    return _check_between_characters(reader) or take_control(reader.intake, control)


@kernel
def _decode(text: Span[u8], characters: Span[i32]) -> int:
    """Returns the number of code points, or BAD_TEXT, or BAD_READING if they do not fit."""
    decoder, count = local(Decoder), 0
    clear(decoder)
    for byte in text:
        if not accepts(decoder, byte):
            return status.BAD_TEXT
        if decode_byte(decoder, byte):
            if count == len(characters):
                return status.BAD_READING
            characters[count] = decoder.code
            count += 1
    return status.BAD_TEXT if decoder.missing else count


@kernel
def push_reading(reader: Reader, text: Span[u8], spelled: Span[u8]) -> int:
    """Takes a text with its pinyin or ARPAbet. It returns as `push_control` does."""
    are_buffers = is_buffer(address_of(text), len(text)) and is_buffer(
        address_of(spelled), len(spelled)
    )
    if not (takes_text(reader) and are_buffers):
        return status.BAD_ARGUMENT
    given = local(GivenReading)
    reading = reading_in(given.sounds, local(Reading))
    if (count := _decode(text, given.characters)) < 0:
        return count
    if not (
        len(spelled) <= _MAX_READING_BYTES
        and add_reading(reader.language, spelled, ANY_ALPHABET, reading, local(Fault))
        and reading.count <= markers.MOST_SOUNDS
    ):
        return status.BAD_READING
    if reader.owes_flush:
        return 0
    return _check_between_characters(reader) or take_reading(
        reader.intake, given.characters[:count], given.sounds[: reading.count]
    )


@kernel
def flush(reader: Reader) -> int:
    """Ends the line, so that all of the text can be pulled. Returns a status."""
    if not takes_text(reader):
        return status.BAD_ARGUMENT
    reader.owes_flush = True
    return _check_between_characters(reader)


@kernel
def flush_partial(reader: Reader) -> int:
    """Lets the text so far be pulled, without ending its line. Returns 1, or 0 if it cannot yet."""
    if not takes_text(reader):
        return status.BAD_ARGUMENT
    intake = reader.intake
    if reader.owes_flush or intake.is_cut or intake.decoder.missing or is_inside_markup(intake):
        return 0
    flush_intake(intake, False)
    return 1
