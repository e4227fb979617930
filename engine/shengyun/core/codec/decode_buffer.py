"""Holds the decoded audio of the units being joined: one run or, given a cache, several."""

from shengyun.core.api.status import OK
from shengyun.core.codec.audio_source import read_audio, run_audio
from shengyun.core.codec.gsm import HISTORY, decode_gsm
from shengyun.core.codec.gsm_lanes import Fetch, Lanes, decode_together
from shengyun.core.codec.opus import decode_opus, decode_run
from shengyun.core.codec.run_cache import Store, recall, remember, start_store
from shengyun.core.formats.voice.layout import GSM, GSM_BYTES, GSM_FRAME, MAX_PERIOD
from shengyun.core.formats.voice.records import Voice, span_of
from shengyun.core.selection.selected_units import Piece, piece_marks
from shengyun.native.kernel import (
    Record,
    Span,
    borrowed,
    clear,
    i16,
    kernel,
    room,
    size_of,
    u8,
    view,
)

# Samples of silence around each run, so that no window reads another. A window lies within a period
# of its mark, which is moved by up to half of one; kernels read up to 18 samples more.
GUARD = 400
assert GUARD >= MAX_PERIOD + MAX_PERIOD // 2 + 18
MOST_FETCHES = 96
_OPUS_RUN_BYTES = 4096
# Cache sizes in bytes. This is enough to keep GSM's lanes busy, while Opus would gain from more.
GSM_CACHE, OPUS_CACHE = 400_000, 4_000_000


class Batch(Record):
    """The working memory for decoding several GSM runs in parallel."""

    lanes: Lanes
    fetches: Span[Fetch] = room(MOST_FETCHES)


class Shelf(Record):
    """The decoded samples of the current units, with the decoders' working memory."""

    voice: Voice = borrowed()
    samples: Span[i16]
    end: int  # the index of the first unit that is not decoded yet
    batch: Span[Batch]  # one if there is room to decode GSM in parallel, or else none
    opus: Span[u8]  # the Opus decoder's working memory
    stored: Span[u8]  # the part of the cache that coded bytes are read into
    store: Store  # used only for Opus


@kernel
def shelf_size(voice: Voice) -> int:
    """Returns the bytes that hold the voice's longest run and its guards, a multiple of 8."""
    return size_of(i16) * (voice.longest_run + 2 * GUARD)


@kernel
def start_shelf(shelf: Shelf, voice: Voice, own: Span[u8], opus: Span[u8], cache: Span[u8]) -> None:
    """Sets up an empty decode buffer, and divides the cache as suits the voice's codec.

    `own` has `decode_buffer_size` bytes, `opus` has `opus_size`, and `cache` may have any number.
    """
    clear(shelf)
    shelf.voice, shelf.samples, shelf.opus = voice, view(own, i16), opus
    if voice.codec != GSM:
        shelf.stored = cache[: min(len(cache), _OPUS_RUN_BYTES)]
        start_store(shelf.store, len(voice.runs), cache[len(shelf.stored) :])
    elif len(cache) >= size_of(Batch) + 2 * len(own):
        shelf.batch, cache = view(cache, Batch)[:1], cache[size_of(Batch) :]
        shelf.stored = cache[: len(cache) // 8 & -2]  # a frame has a tenth of its samples' bytes
        shelf.samples = view(cache[len(shelf.stored) :], i16)


@kernel
def _plan_fetch(voice: Voice, pieces: Span[Piece], to: int) -> tuple[int, int]:
    """Places the leading units that share a run, for that run to be decoded at index `to`.

    Returns how many they are, and how many samples of the run they need, in whole frames.
    """
    count = reach = 0
    while count < len(pieces) and pieces[count].run == pieces[0].run:
        piece = pieces[count]
        piece.shelved_at, count = to + piece.start, count + 1
        reach = max(reach, piece.start + span_of(piece_marks(voice, piece)))
    return count, (reach + GSM_FRAME - 1) // GSM_FRAME * GSM_FRAME


@kernel
def _shelve_batch(shelf: Shelf, batch: Batch, pieces: Span[Piece]) -> None:
    """Decodes in parallel as many of the next units' GSM runs as the buffer holds."""
    voice, to, fetched, read = shelf.voice, GUARD, 0, 0
    while shelf.end < len(pieces) and fetched < MOST_FETCHES:
        count, length = _plan_fetch(voice, pieces[shelf.end :], to)
        if to + length + GUARD > len(shelf.samples):
            break
        fetch, size = batch.fetches[fetched], length // GSM_FRAME * GSM_BYTES
        read_audio(voice, voice.runs[pieces[shelf.end].run].audio, shelf.stored[read:][:size])
        fetch.audio, fetch.to, fetch.samples, read = read, to, length, read + size
        clear(shelf.samples[to + length :][:GUARD])
        shelf.end, to, fetched = shelf.end + count, to + length + GUARD, fetched + 1
    decode_together(shelf.stored, batch.fetches[:fetched], batch.lanes, shelf.samples)


@kernel
def _shelve_run(shelf: Shelf, pieces: Span[Piece]) -> int:
    """Decodes the next unit's run, or fetches it from the cache. Returns a status."""
    voice, run = shelf.voice, pieces[shelf.end].run
    count, length = _plan_fetch(voice, pieces[shelf.end :], GUARD)
    place, samples = voice.runs[run].audio, shelf.samples[: GUARD + length]
    status = OK
    shelf.end += count
    if voice.codec == GSM:
        decode_gsm(voice.audio[place:], samples[GUARD - HISTORY :])
    elif voice.run_decoder:
        status = decode_run(voice.run_decoder, place, samples[GUARD:])
    elif not recall(shelf.store, run, samples[GUARD:]):
        audio, room = run_audio(voice, run, shelf.stored), shelf.samples[GUARD:]
        decoded = decode_opus(voice, audio, shelf.opus, length, room)
        status = min(decoded, OK)
        if status == OK:
            remember(shelf.store, run, shelf.samples[GUARD - 1 : GUARD + decoded])
    clear(shelf.samples[len(samples) :][:GUARD])
    return status


@kernel
def shelve(shelf: Shelf, pieces: Span[Piece], index: int) -> int:
    """Decodes a unit's audio unless it is in the buffer already, and returns a status.

    Units must be asked for in order. Index 0 starts afresh.
    """
    if 0 < index < shelf.end:
        return OK
    shelf.end = index
    clear(shelf.samples[:GUARD])
    if not len(shelf.batch):
        return _shelve_run(shelf, pieces)
    _shelve_batch(shelf, shelf.batch[0], pieces)
    return OK
