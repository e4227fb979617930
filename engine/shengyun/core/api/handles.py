"""The records behind the header's opaque types, and the checks of what C passes for them.

C may pass anything, so each pointer is checked, and so is the tag that shows a record to be open.
"""

from shengyun.core.api import status
from shengyun.core.api.stream import Stream
from shengyun.core.formats.language.file import Language
from shengyun.core.formats.voice.layout import ALIGNMENT
from shengyun.core.formats.voice.records import Voice
from shengyun.core.text.frontend import Frontend
from shengyun.native.kernel import Address, Record, Span, address_of, kernel, room, size_of, u8

LANGUAGE_BYTES, VOICE_BYTES = 1536, 768  # as the header has them, with room to grow
# The tags spell "SYla", "SYvo", "SYle", "SYst" and "SYan".
LANGUAGE_TAG, VOICE_TAG, LEXICON_TAG = 0x616C5953, 0x6F765953, 0x656C5953
STREAM_TAG, ANALYSIS_TAG = 0x74735953, 0x6E615953


class OpenLanguage(Record):
    """This is `shengyun_language`. Its address is also that of its `Language`."""

    language: Span[Language] = room(1)
    tag: int


class OpenVoice(Record):
    """This is `shengyun_voice`. Its address is also that of its `Voice`."""

    voice: Voice
    tag: int


class OpenLexicon(Record):
    """This is the start of a `shengyun_lexicon`. Its size is a multiple of 8."""

    tag: int
    padding: int
    index: Span[u8]


assert size_of(OpenLanguage) <= LANGUAGE_BYTES and size_of(OpenVoice) <= VOICE_BYTES


@kernel
def check_block(address: Address) -> int:
    """Returns OK if a record may lie at this address, or else the reason why not."""
    if not address:
        return status.BAD_ARGUMENT
    return status.MISALIGNED if int(address) % ALIGNMENT else status.OK


@kernel
def is_buffer(address: Address, size: int) -> bool:
    """Returns whether a pointer and a size can be a buffer. An empty one may be null."""
    return size == 0 or (size > 0 and bool(address))


@kernel
def is_language(language: OpenLanguage) -> bool:
    """Returns whether this is a language that has been opened."""
    return not check_block(address_of(language)) and language.tag == LANGUAGE_TAG


@kernel
def is_voice(voice: OpenVoice) -> bool:
    """Returns whether this is a voice that has been opened."""
    return not check_block(address_of(voice)) and voice.tag == VOICE_TAG


@kernel
def is_lexicon(lexicon: OpenLexicon) -> bool:
    """Returns whether this is a lexicon that has been opened."""
    return not check_block(address_of(lexicon)) and lexicon.tag == LEXICON_TAG


@kernel
def is_stream(stream: Stream) -> bool:
    """Returns whether this is a stream that has been started."""
    return not check_block(address_of(stream)) and stream.frontend.tag == STREAM_TAG


@kernel
def takes_text(frontend: Frontend) -> bool:
    """Returns whether this is the start of a stream, or of an analysis, which is fed alike."""
    return not check_block(address_of(frontend)) and frontend.tag in (STREAM_TAG, ANALYSIS_TAG)
