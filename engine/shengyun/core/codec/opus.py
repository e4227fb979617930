"""Decodes runs of Opus, through C functions that the caller supplies."""

from shengyun.core.api.status import DAMAGED_AUDIO
from shengyun.core.formats.voice.layout import PACKET_HEADER
from shengyun.core.formats.voice.records import Voice
from shengyun.native.kernel import (
    Address,
    Span,
    address_of,
    copy,
    f32,
    foreign,
    i16,
    kernel,
    u8,
    view,
)

MAX_PACKET_MS = 120  # milliseconds
_FLOAT_TO_PCM = 32768.0


@foreign
def _decode_packet(
    function: Address, state: Address, packet: Span[u8], samples: Span[f32], decode_fec: int
) -> int:
    """Calls libopus's `opus_decode_float`. `opus_decode` would soft-clip, a sample at a time."""
    raise NotImplementedError


@foreign
def decode_run(function: Address, offset: int, samples: Span[i16]) -> int:
    """Calls the caller's decoder to fill `samples` from one run, and returns a status.

    `offset` is the byte of the audio section at which the run starts.
    """
    raise NotImplementedError


@kernel
def lend_opus(voice: Voice, opus_decode_float: Address, fresh: Span[u8]) -> None:
    """Gives a voice libopus's decoding function, and a decoder state to start each run from.

    `fresh` is the state of a new mono decoder at the voice's rate, and must outlive `voice`. It is
    copied for each run, since making one asks the processor its model, which is slow.
    """
    voice.packet_decoder, voice.fresh_decoder = opus_decode_float, fresh


@kernel
def lend_run_decoder(voice: Voice, function: Address) -> None:
    """Gives a voice a function like `decode_run`, to use in place of libopus.

    The Opus of format 1 can be decoded only in this way.
    """
    voice.run_decoder = function


@kernel
def opus_size(voice: Voice) -> int:
    """Returns the bytes of working memory that `decode_opus` needs, a multiple of 8."""
    longest = 4 * voice.rate // 1000 * MAX_PACKET_MS
    return (len(voice.fresh_decoder) + 7 & ~7) + longest if voice.packet_decoder else 0


@kernel
def decode_opus(
    voice: Voice, audio: Span[u8], work: Span[u8], wanted: int, samples: Span[i16]
) -> int:
    """Decodes the packets at the start of `audio` until it has `wanted` samples.

    Returns how many it wrote, which includes the rest of the last packet; or DAMAGED_AUDIO.
    """
    decoded = view(work[len(voice.fresh_decoder) + 7 & ~7 :], f32)
    copy(voice.fresh_decoder, work)
    done = 0
    while done < wanted:
        size = audio[0] | audio[1] << 8 if len(audio) > PACKET_HEADER else 0
        if not 0 < size <= len(audio) - PACKET_HEADER:
            return DAMAGED_AUDIO
        packet, audio = audio[PACKET_HEADER:][:size], audio[PACKET_HEADER + size :]
        count = _decode_packet(voice.packet_decoder, address_of(work), packet, decoded, 0)
        if count <= 0:
            return DAMAGED_AUDIO
        count = min(count, len(samples) - done)
        for at in range(count):
            samples[done + at] = int(
                min(_FLOAT_TO_PCM - 1, max(-_FLOAT_TO_PCM, decoded[at] * _FLOAT_TO_PCM))
            )
        done += count
    return done
