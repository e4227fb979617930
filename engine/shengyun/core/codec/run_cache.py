"""Caches the decoded runs that are used most often, each as a linked list of DPCM pages."""

from shengyun.core.codec.dpcm import PAGE, Page, dpcm_decode, dpcm_encode
from shengyun.native.kernel import Record, Span, clear, i16, kernel, size_of, u8, u16, view

EVICTION_SAMPLE = 32  # how many cached runs are examined to find one to evict
HALF_LIFE = 1 << 16  # the counts of use are halved after this many look-ups
MAX_PAGES = 0xFFFF  # a page's index has 16 bits


class CacheEntry(Record):
    """How often one run has been asked for, and where it is cached."""

    uses: int
    first: u16  # the index of its first page
    pages: u16  # how many it has, or 0 if it is not cached


class RunCache(Record):
    """A cache of decoded runs, which evicts those that are least often used."""

    runs: Span[CacheEntry]  # one for each of the voice's runs, or none if there is no room
    pages: Span[Page]
    used_pages: int  # how many pages have ever been used
    free_list: int  # the first page of the free list
    free_count: int
    clock_hand: int  # the run that was last examined for eviction
    fetches: int  # look-ups since the counts of use were last halved
    scratch_page: Page  # codes a run that is not cached, and heads the list of one that is


@kernel
def start_run_cache(cache: RunCache, run_count: int, memory: Span[u8]) -> None:
    """Sets up an empty cache in `memory`. If that is too small, nothing will be cached."""
    clear(cache)
    if len(memory) // size_of(CacheEntry) > run_count:
        cache.runs = view(memory, CacheEntry)[:run_count]
        pages = view(memory[run_count * size_of(CacheEntry) :], Page)
        cache.pages = pages[: min(len(pages), MAX_PAGES)]
        clear(cache.runs)


@kernel
def _evict(cache: RunCache, entry: CacheEntry) -> None:
    """Moves a run's pages to the free list."""
    number = entry.first
    for _ in range(entry.pages):
        page = cache.pages[number]
        page.next, cache.free_list, number = cache.free_list, number, page.next
    cache.free_count += entry.pages
    entry.pages = 0


@kernel
def _find_victim(cache: RunCache, entry: CacheEntry) -> CacheEntry:
    """Returns the least used of the next few cached runs, or `entry` if none is used less."""
    rarest, seen = entry, 0
    for _ in range(len(cache.runs)):
        cache.clock_hand = cache.clock_hand + 1 if cache.clock_hand + 1 < len(cache.runs) else 0
        victim = cache.runs[cache.clock_hand]
        if victim.pages:
            rarest, seen = victim if victim.uses < rarest.uses else rarest, seen + 1
            if seen == EVICTION_SAMPLE:
                break
    return rarest


@kernel
def _make_room(cache: RunCache, entry: CacheEntry, wanted: int) -> bool:
    """Evicts runs that are used less than `entry`. Returns whether `wanted` pages are then free."""
    _evict(cache, entry)
    while len(cache.pages) - cache.used_pages + cache.free_count < wanted:
        victim = _find_victim(cache, entry)
        if victim.uses == entry.uses:
            return False
        _evict(cache, victim)
    return True


@kernel
def _take_page(cache: RunCache) -> int:
    """Returns the index of a free page. Untouched pages go last, since they cost no memory yet."""
    if not cache.free_count:
        cache.used_pages += 1
        return cache.used_pages - 1
    number = cache.free_list
    cache.free_list, cache.free_count = cache.pages[number].next, cache.free_count - 1
    return number


@kernel
def cache_run(cache: RunCache, run: int, samples: Span[i16]) -> None:
    """Caches a decoded run if it is used often enough to earn the room.

    Cached or not, `samples` are replaced by what the cache would return. They start with a zero,
    which precedes the run's first sample.
    """
    count = len(samples) // PAGE
    keeps = run < len(cache.runs) and _make_room(cache, cache.runs[run], count)
    page, value, last = cache.scratch_page, 0, 0
    for start in range(0, count * PAGE, PAGE):
        if keeps:
            page.next = _take_page(cache)
            page = cache.pages[page.next]
        # Prediction starts from the previous page's last sample as it was before DPCM.
        expanded, samples[start], last = samples[start], last, samples[start + PAGE]
        dpcm_encode(samples[start:], page)
        samples[start], value = expanded, dpcm_decode(value, page, samples[start + 1 :])
    if keeps:
        cache.runs[run].first, cache.runs[run].pages = cache.scratch_page.next, count


@kernel
def read_cached_run(cache: RunCache, run: int, samples: Span[i16]) -> bool:
    """Counts a use of a run, and fills `samples` from its start if that much of it is cached.

    Returns whether it filled them.
    """
    if not len(cache.runs):
        return False
    entry, cache.fetches = cache.runs[run], (cache.fetches + 1) % HALF_LIFE
    entry.uses += 1
    if not cache.fetches:
        for other in cache.runs:
            other.uses >>= 1
    if entry.pages * PAGE < len(samples):
        return False
    number, value = entry.first, 0
    for start in range(0, len(samples), PAGE):
        number, value = (
            cache.pages[number].next,
            dpcm_decode(value, cache.pages[number], samples[start:]),
        )
    return True
