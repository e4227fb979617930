"""The functions of `shengyun.h` that open a language, a voice and a lexicon."""

from shengyun.core.api import status
from shengyun.core.api.handles import (
    LANGUAGE_TAG,
    LEXICON_TAG,
    VOICE_TAG,
    OpenLanguage,
    OpenLexicon,
    OpenVoice,
    check_block,
    is_buffer,
    is_language,
    is_voice,
)
from shengyun.core.api.version import __version__
from shengyun.core.codec.opus import lend_opus
from shengyun.core.formats.language import file as language_file
from shengyun.core.formats.voice import opening
from shengyun.core.formats.voice.layout import OPUS
from shengyun.core.text.lexicon.index_builder import add_lines, count_lines, index_size, start_index
from shengyun.core.text.lexicon.parse_errors import ParseError
from shengyun.native.kernel import (
    Address,
    Record,
    Span,
    address_of,
    clear,
    foreign,
    kernel,
    local,
    size_of,
    u8,
    view,
)

TRUSTED = 1
_LARGEST_DECODER = 1 << 24  # bytes; libopus's has about 20,000
_VERSION_TEXT = __version__.encode() + b"\0"
_ERROR_TEXTS = "".join(f"{text}\0" for text in (*status.STATUS_TEXTS, "unknown error")).encode()
_LAST_ERROR = 1 - len(status.STATUS_TEXTS)


class LineNumber(Record):
    """This is the `int32_t` in which C is told of a lexicon's bad line."""

    number: int


@kernel
def version() -> Address:
    """Returns the release as a C string."""
    return address_of(_VERSION_TEXT)


@kernel
def error_text(code: int) -> Address:
    """Returns an English phrase for a status code, as a C string."""
    at = 0
    for _ in range(-min(code, 0) if code >= _LAST_ERROR else 1 - _LAST_ERROR):
        while _ERROR_TEXTS[at]:
            at += 1
        at += 1
    return address_of(_ERROR_TEXTS[at:])


@kernel
def open_language(language: OpenLanguage, file: Span[u8], flags: int) -> int:
    """Checks a language file and opens it in place. Returns a status."""
    if problem := check_block(address_of(language)):
        return problem
    language.tag = 0
    if not is_buffer(address_of(file), len(file)) or flags & ~TRUSTED:
        return status.BAD_ARGUMENT
    problem = language_file.open_language(file, language.language)
    problem = problem if problem or flags else language_file.check_language(file)
    language.tag = 0 if problem else LANGUAGE_TAG
    return problem


@kernel
def open_voice(voice: OpenVoice, file: Span[u8], flags: int) -> int:
    """Checks a voice pack and opens it in place. Returns a status."""
    if problem := check_block(address_of(voice)):
        return problem
    voice.tag = 0
    if not is_buffer(address_of(file), len(file)) or flags & ~TRUSTED:
        return status.BAD_ARGUMENT
    problem = opening.open_voice(voice.voice, file, not flags)
    voice.tag = 0 if problem else VOICE_TAG
    return problem


@foreign
def _start_decoder(function: Address, decoder: Address, rate: int, channels: int) -> int:
    """Calls libopus's `opus_decoder_init`."""
    raise NotImplementedError


@kernel
def use_opus(opened: OpenVoice, decoder: Span[u8], init: Address, decode_float: Address) -> int:
    """Lends libopus's functions, and memory for its decoder, to a voice. Returns a status."""
    if not (is_voice(opened) and init and decode_float and 0 < len(decoder) <= _LARGEST_DECODER):
        return status.BAD_ARGUMENT
    if (problem := check_block(address_of(decoder))) or opened.voice.codec != OPUS:
        return problem
    if _start_decoder(init, address_of(decoder), opened.voice.rate, 1):
        return status.NO_DECODER
    lend_opus(opened.voice, decode_float, decoder)
    return status.OK


@kernel
def lexicon_size(text: Span[u8]) -> int:
    """Returns the bytes that `open_lexicon` needs for this text, or BAD_ARGUMENT."""
    if not is_buffer(address_of(text), len(text)):
        return status.BAD_ARGUMENT
    size = index_size(count_lines(text), len(text))
    return size if size < 0 else size_of(OpenLexicon) + size


@kernel
def open_lexicon(
    block: Span[u8], language: OpenLanguage, text: Span[u8], bad_line: LineNumber
) -> int:
    """Builds a user's lexicon from its text, in `block`. Returns a status."""
    if problem := check_block(address_of(block)):
        return problem
    if len(block) >= size_of(OpenLexicon):
        clear(view(block, OpenLexicon)[0])
    if (size := lexicon_size(text)) < 0 or not is_language(language):
        return status.BAD_ARGUMENT
    if len(block) < size:
        return status.SMALL_BLOCK
    lexicon, error = view(block, OpenLexicon)[0], local(ParseError)
    lexicon.index = block[size_of(OpenLexicon) : size]
    start_index(lexicon.index, count_lines(text))
    if add_lines(language.language[0], lexicon.index, text, error):
        lexicon.tag = LEXICON_TAG
        return status.OK
    if address_of(bad_line):
        bad_line.number = error.line
    return status.BAD_LEXICON
