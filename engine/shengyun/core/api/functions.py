"""The functions of `engine/bindings/c/shengyun.h`, which documents them.

C may pass anything, so each checks its pointers and sizes, and that a record has been opened.
"""

from shengyun.core.api import events, markers, status
from shengyun.core.api.events import Event
from shengyun.core.api.settings import PSOLA, Settings
from shengyun.core.api.stream import (
    Stream,
    next_events,
    next_phrase,
    pull_samples,
    reset_stream,
    start_stream,
)
from shengyun.core.api.stream import stream_size as least_block
from shengyun.core.api.version import __version__
from shengyun.core.codec.opus import lend_opus
from shengyun.core.formats.language import file as language_file
from shengyun.core.formats.language.file import Language
from shengyun.core.formats.voice import opening
from shengyun.core.formats.voice.layout import ALIGNMENT, OPUS, RATE
from shengyun.core.formats.voice.records import Voice
from shengyun.core.text.frontend import flush_text, push_text, use_index, use_markup
from shengyun.core.text.lexicon.index_builder import add_lines, count_lines, index_size, start_index
from shengyun.core.text.lexicon.parse_errors import Fault
from shengyun.native.kernel import (
    Address,
    Kernel,
    Record,
    Span,
    address_of,
    clear,
    copy,
    foreign,
    i16,
    kernel,
    local,
    room,
    size_of,
    u8,
    view,
)

LANGUAGE_BYTES, VOICE_BYTES = 1536, 768  # as the header has them, with room to grow
TRUSTED = 1
_LARGEST_DECODER = 1 << 24  # bytes; libopus's has about 20,000
# What an open record begins with: "SYla", "SYvo", "SYle" and "SYst".
_LANGUAGE, _VOICE, _LEXICON, _STREAM = 0x616C5953, 0x6F765953, 0x656C5953, 0x74735953
_VERSION = __version__.encode() + b"\0"
_TEXTS = "".join(f"{text}\0" for text in (*status.TEXTS, "unknown error")).encode()
_LAST_ERROR = 1 - len(status.TEXTS)


class OpenLanguage(Record):
    tag: int
    language: Span[Language] = room(1)


class OpenVoice(Record):
    tag: int
    voice: Voice


class OpenLexicon(Record):
    tag: int
    spare: int
    index: Span[u8]  # after this record


class Options(Record):
    speed: float
    pitch: float
    volume: float
    rate: int
    offsets: int


class Line(Record):
    number: int


class OpenStream(Record):
    """Its `stream` comes last, since the rest of the block follows that."""

    tag: int
    owes_flush: bool
    has_event: bool
    upcoming: Span[Event] = room(1)
    stream: Stream


assert size_of(OpenLanguage) <= LANGUAGE_BYTES and size_of(OpenVoice) <= VOICE_BYTES
STREAM_HEAD = size_of(OpenStream) - size_of(Stream)


@kernel
def _check_place(address: Address) -> int:
    if not address:
        return status.BAD_ARGUMENT
    return status.MISALIGNED if int(address) % ALIGNMENT else status.OK


@kernel
def _is_buffer(address: Address, size: int) -> bool:
    return size == 0 or (size > 0 and bool(address))


@kernel
def _is_language(language: OpenLanguage) -> bool:
    return not _check_place(address_of(language)) and language.tag == _LANGUAGE


@kernel
def _is_voice(voice: OpenVoice) -> bool:
    return not _check_place(address_of(voice)) and voice.tag == _VOICE


@kernel
def _is_stream(opened: OpenStream) -> bool:
    return not _check_place(address_of(opened)) and opened.tag == _STREAM


@kernel
def version() -> Address:
    return address_of(_VERSION)


@kernel
def error_text(code: int) -> Address:
    at = 0
    for _ in range(-min(code, 0) if code >= _LAST_ERROR else 1 - _LAST_ERROR):
        while _TEXTS[at]:
            at += 1
        at += 1
    return address_of(_TEXTS[at:])


@kernel
def open_language(language: OpenLanguage, file: Span[u8], flags: int) -> int:
    if problem := _check_place(address_of(language)):
        return problem
    language.tag = 0
    if not _is_buffer(address_of(file), len(file)) or flags & ~TRUSTED:
        return status.BAD_ARGUMENT
    problem = language_file.open_language(file, language.language)
    problem = problem if problem or flags else language_file.check_language(file)
    language.tag = 0 if problem else _LANGUAGE
    return problem


@kernel
def open_voice(voice: OpenVoice, file: Span[u8], flags: int) -> int:
    if problem := _check_place(address_of(voice)):
        return problem
    voice.tag = 0
    if not _is_buffer(address_of(file), len(file)) or flags & ~TRUSTED:
        return status.BAD_ARGUMENT
    problem = opening.open_voice(voice.voice, file, not flags)
    voice.tag = 0 if problem else _VOICE
    return problem


@foreign
def _start_decoder(function: Address, decoder: Address, rate: int, channels: int) -> int:
    """libopus's `opus_decoder_init`."""
    raise NotImplementedError


@kernel
def use_opus(opened: OpenVoice, decoder: Span[u8], init: Address, decode_float: Address) -> int:
    if not (_is_voice(opened) and init and decode_float and 0 < len(decoder) <= _LARGEST_DECODER):
        return status.BAD_ARGUMENT
    if (problem := _check_place(address_of(decoder))) or opened.voice.codec != OPUS:
        return problem
    if _start_decoder(init, address_of(decoder), opened.voice.rate, 1):
        return status.NO_DECODER
    lend_opus(opened.voice, decode_float, decoder)
    return status.OK


@kernel
def lexicon_size(text: Span[u8]) -> int:
    if not _is_buffer(address_of(text), len(text)):
        return status.BAD_ARGUMENT
    size = index_size(count_lines(text), len(text))
    return size if size < 0 else size_of(OpenLexicon) + size


@kernel
def open_lexicon(block: Span[u8], language: OpenLanguage, text: Span[u8], bad_line: Line) -> int:
    if problem := _check_place(address_of(block)):
        return problem
    if len(block) >= size_of(OpenLexicon):
        clear(view(block, OpenLexicon)[0])
    if (size := lexicon_size(text)) < 0 or not _is_language(language):
        return status.BAD_ARGUMENT
    if len(block) < size:
        return status.SMALL_BLOCK
    lexicon, fault = view(block, OpenLexicon)[0], local(Fault)
    lexicon.index = block[size_of(OpenLexicon) : size]
    start_index(lexicon.index, count_lines(text))
    if add_lines(language.language[0], lexicon.index, text, fault):
        lexicon.tag = _LEXICON
        return status.OK
    if address_of(bad_line):
        bad_line.number = fault.line
    return status.BAD_LEXICON


@kernel
def _settings(options: Options, is_given: bool, settings: Settings) -> Settings:
    settings.speed, settings.pitch = (options.speed, options.pitch) if is_given else (1.0, 0.0)
    settings.volume, settings.rate = (options.volume, options.rate) if is_given else (1.0, RATE)
    settings.join = PSOLA
    return settings


@kernel
def stream_size(voice: OpenVoice) -> int:
    if not _is_voice(voice):
        return status.BAD_ARGUMENT
    return STREAM_HEAD + least_block(voice.voice, _settings(local(Options), False, local(Settings)))


@kernel
def start(block: Span[u8], language: OpenLanguage, voice: OpenVoice) -> int:
    if problem := _check_place(address_of(block)):
        return problem
    clear(block[: max(0, min(len(block), STREAM_HEAD))])
    if not (_is_language(language) and _is_voice(voice)):
        return status.BAD_ARGUMENT
    if len(block) < stream_size(voice):
        return status.SMALL_BLOCK
    settings = _settings(local(Options), False, local(Settings))
    problem = start_stream(
        block[STREAM_HEAD:], language.language[0], voice.voice, settings, markers.BYTES
    )
    view(block, OpenStream)[0].tag = 0 if problem else _STREAM
    return problem


@kernel
def reset(opened: OpenStream, options: Options, lexicon: OpenLexicon) -> int:
    has_options, has_lexicon = bool(address_of(options)), bool(address_of(lexicon))
    unit = options.offsets if has_options else markers.BYTES
    if not (_is_stream(opened) and markers.BYTES <= unit <= markers.UTF_16):
        return status.BAD_ARGUMENT
    if has_lexicon and (_check_place(address_of(lexicon)) or lexicon.tag != _LEXICON):
        return status.BAD_ARGUMENT
    if problem := reset_stream(opened.stream, _settings(options, has_options, local(Settings))):
        return problem
    opened.stream.reader.intake.unit, opened.owes_flush, opened.has_event = unit, False, False
    if has_lexicon:
        use_index(opened.stream.reader, lexicon.index)
    return status.OK


@kernel
def set_markup(opened: OpenStream, markup: int) -> int:
    if not (_is_stream(opened) and markers.MARKUP_AUTO <= markup <= markers.MARKUP_MARKDOWN):
        return status.BAD_ARGUMENT
    use_markup(opened.stream.reader, markup)
    return status.OK


@kernel
def push(opened: OpenStream, text: Span[u8]) -> int:
    if not (_is_stream(opened) and _is_buffer(address_of(text), len(text))):
        return status.BAD_ARGUMENT
    return 0 if opened.owes_flush else push_text(opened.stream.reader, text, 0)


@kernel
def flush(opened: OpenStream) -> int:
    if not _is_stream(opened):
        return status.BAD_ARGUMENT
    decoder = opened.stream.reader.intake.decoder
    is_broken, opened.owes_flush = decoder.missing != 0, True
    clear(decoder)
    return status.BAD_TEXT if is_broken else status.OK


@kernel
def _move_on(opened: OpenStream) -> int:
    """To the next phrase. Gives 1, or 0 if that takes more text, or an error."""
    while not (found := next_phrase(opened.stream)) and opened.owes_flush:
        opened.owes_flush = not flush_text(opened.stream.reader)
    return found


@kernel
def _stop(event: Event, kind: int, count: int) -> int:
    if address_of(event):
        clear(event)
        event.kind = kind
    return count


@kernel
def pull(opened: OpenStream, samples: Span[i16], event: Event) -> int:
    if not (_is_stream(opened) and _is_buffer(address_of(samples), len(samples))):
        return status.BAD_ARGUMENT
    stream, done, wants_events = opened.stream, 0, bool(address_of(event))
    while True:
        opened.has_event = opened.has_event or next_events(stream, True, opened.upcoming) > 0
        now, until = stream.speaker.pulled, stream.speaker.end
        if opened.has_event and (until := min(until, opened.upcoming[0].start_time)) <= now:
            opened.has_event = False
            if wants_events:
                copy(opened.upcoming[0], event)
                return done
        elif done == len(samples):
            return _stop(event, events.FULL, done)
        elif now < until:
            end = done + int(min(until - now, len(samples) - done))
            if (count := pull_samples(stream, samples[done:end])) < 0:
                return count
            done += count
        elif (found := _move_on(opened)) <= 0:
            return found or _stop(event, events.WAITING, done)


FUNCTIONS = {
    name: value
    for name, value in globals().items()
    if isinstance(value, Kernel) and value.name == f"{__name__}.{name}" and name[0] != "_"
}
