"""Decodes runs of Opus packets with the system's libopus."""

import ctypes
import mmap
from _thread import allocate_lock
from array import array
from ctypes import c_int, c_void_p
from functools import cache

from shengyun.codec.plan import (
    FETCH_AUDIO,
    FETCH_RUN,
    FETCH_SAMPLES,
    FETCH_WIDTH,
    MISSING_PACKET,
    PAGE_BYTES,
    PAGES,
    SLOT_WIDTH,
)
from shengyun.errors import PackError
from shengyun.old_native import Region, call, zeros
from shengyun.voice.layout import MAX_RUN, RUN_AUDIO, RUN_WIDTH
from shengyun.voice.pack import Pack

LIBRARY_NAMES = (
    *("libopus.so.0", "libopus.0.dylib", "/opt/homebrew/lib/libopus.0.dylib"),
    *("opus.dll", "libopus-0.dll"),
)
LONGEST_PACKET = 0.12  # seconds
MOST_RUN_BYTES = 8 * MAX_RUN  # at the highest bit rate and the lowest sample rate
DAMAGED = "the voice's Opus audio is damaged"


@cache
def libopus() -> ctypes.CDLL | None:
    for name in LIBRARY_NAMES:
        try:
            library = ctypes.CDLL(name)
        except OSError:
            continue
        library.opus_decoder_init.argtypes = (c_void_p, c_int, c_int)
        return library
    return None


@cache
def _fresh_state(library: ctypes.CDLL, rate: int) -> "array[int]":
    """It is copied for each run, since making one asks the processor its model, which is slow."""
    state = zeros("h", library.opus_decoder_get_size(1) // 16 * 8 + 8)
    library.opus_decoder_init(state.buffer_info()[0], rate, 1)
    return state


def _store(pack: Pack, pages: int) -> tuple[Region, ...]:
    """Its memory costs nothing until it is used."""
    runs = pack.runs.memory.nbytes // (4 * RUN_WIDTH)
    sizes = (4 * SLOT_WIDTH * (runs + 2), 2 * pages, PAGE_BYTES * pages)
    return tuple(Region(mmap.mmap(-1, size, access=mmap.ACCESS_COPY)) for size in sizes)


class _Memory:
    """Decoded runs of one voice, for one thread at a time."""

    lock = allocate_lock()
    owner: Region | None = None
    store: tuple[Region, ...]

    @classmethod
    def of(cls, pack: Pack) -> tuple[Region, ...]:
        if cls.owner is not pack.audio:
            cls.owner, cls.store = pack.audio, _store(pack, PAGES)
        return cls.store


def _gather_packets(pack: Pack, fetches: "array[int]") -> "array[int]":
    """The fetches are changed to point into them."""
    starts, spans = pack.runs.memory.cast("i")[RUN_AUDIO::RUN_WIDTH], []
    for run in fetches[FETCH_RUN::FETCH_WIDTH]:
        most = starts[run] + MOST_RUN_BYTES
        spans.append((starts[run], min(starts[run + 1], most) if run + 1 < len(starts) else most))
    packets = array("B")
    for at, part in enumerate(pack.read_audio(spans)):
        fetches[at * FETCH_WIDTH + FETCH_AUDIO] = len(packets)
        packets.frombytes(part)
    return packets


def _decode(
    library: ctypes.CDLL,
    pack: Pack,
    fetches: "array[int]",
    store: tuple[Region, ...],
    source: Region,
) -> None:
    missing = fetches[: FETCH_WIDTH * call("recall_runs", fetches, *store, source)]
    if not missing:
        return
    # opus_decode would also soft-clip, and convert a sample at a time.
    function = ctypes.cast(library.opus_decode_float, c_void_p).value or 0
    fresh, packets = _fresh_state(library, pack.rate), _gather_packets(pack, missing)
    work = (
        zeros("h", len(fresh)),
        zeros("f", int(LONGEST_PACKET * pack.rate)),
        zeros("i", max(missing[FETCH_SAMPLES::FETCH_WIDTH])),
    )
    if fault := call("decode_opus", function, fresh, packets, missing, *store, *work, source):
        cause = "is missing" if fault == MISSING_PACKET else "cannot be decoded"
        raise PackError(f"{DAMAGED}: a packet {cause}")


def fetch_opus(pack: Pack, fetches: "array[int]", source: Region) -> None:
    library = libopus()
    if library is None:
        from shengyun.codec.ogg import fetch_packets

        fetch_packets(pack.audio.memory, pack.rate, fetches, source)
    elif _Memory.lock.acquire(blocking=False):
        try:
            _decode(library, pack, fetches, _Memory.of(pack), source)
        finally:
            _Memory.lock.release()
    else:
        _decode(library, pack, fetches, _store(pack, 1), source)
