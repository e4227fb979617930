"""Caches the decoded runs that are used most often, each as a linked list of DPCM pages."""

from shengyun.core.codec.dpcm import PAGE, Page, expand, squeeze
from shengyun.native.kernel import Record, Span, clear, i16, kernel, size_of, u8, u16, view

RIVALS = 32  # how many cached runs are examined to find one to evict
HALF_LIFE = 1 << 16  # the counts of use are halved after this many look-ups
MOST_PAGES = 0xFFFF  # a page's index has 16 bits


class Kept(Record):
    """How often one run has been asked for, and where it is cached."""

    uses: int
    first: u16  # the index of its first page
    pages: u16  # how many it has, or 0 if it is not cached


class Store(Record):
    """A cache of decoded runs, which evicts those that are least often used."""

    runs: Span[Kept]  # one for each of the voice's runs, or none if there is no room
    pages: Span[Page]
    touched: int  # how many pages have ever been used
    freed: int  # the first page of the free list
    freed_count: int
    hand: int  # the run that was last examined for eviction
    fetches: int  # look-ups since the counts of use were last halved
    passing: Page  # codes a run that is not cached, and heads the list of one that is


@kernel
def start_store(store: Store, run_count: int, memory: Span[u8]) -> None:
    """Sets up an empty cache in `memory`. If that is too small, nothing will be cached."""
    clear(store)
    if len(memory) // size_of(Kept) > run_count:
        store.runs = view(memory, Kept)[:run_count]
        pages = view(memory[run_count * size_of(Kept) :], Page)
        store.pages = pages[: min(len(pages), MOST_PAGES)]
        clear(store.runs)


@kernel
def _forget(store: Store, kept: Kept) -> None:
    """Moves a run's pages to the free list."""
    number = kept.first
    for _ in range(kept.pages):
        page = store.pages[number]
        page.next, store.freed, number = store.freed, number, page.next
    store.freed_count += kept.pages
    kept.pages = 0


@kernel
def _rarer_than(store: Store, kept: Kept) -> Kept:
    """Returns the least used of the next few cached runs, or `entry` if none is used less."""
    rarest, seen = kept, 0
    for _ in range(len(store.runs)):
        store.hand = store.hand + 1 if store.hand + 1 < len(store.runs) else 0
        rival = store.runs[store.hand]
        if rival.pages:
            rarest, seen = rival if rival.uses < rarest.uses else rarest, seen + 1
            if seen == RIVALS:
                break
    return rarest


@kernel
def _make_room(store: Store, kept: Kept, wanted: int) -> bool:
    """Evicts runs that are used less than `entry`. Returns whether `wanted` pages are then free."""
    _forget(store, kept)
    while len(store.pages) - store.touched + store.freed_count < wanted:
        rival = _rarer_than(store, kept)
        if rival.uses == kept.uses:
            return False
        _forget(store, rival)
    return True


@kernel
def _take_page(store: Store) -> int:
    """Returns the index of a free page. Untouched pages go last, since they cost no memory yet."""
    if not store.freed_count:
        store.touched += 1
        return store.touched - 1
    number = store.freed
    store.freed, store.freed_count = store.pages[number].next, store.freed_count - 1
    return number


@kernel
def remember(store: Store, run: int, samples: Span[i16]) -> None:
    """Caches a decoded run if it is used often enough to earn the room.

    Cached or not, `samples` are replaced by what the cache would return. They start with a zero,
    which precedes the run's first sample.
    """
    count = len(samples) // PAGE
    keeps = run < len(store.runs) and _make_room(store, store.runs[run], count)
    page, value, last = store.passing, 0, 0
    for start in range(0, count * PAGE, PAGE):
        if keeps:
            page.next = _take_page(store)
            page = store.pages[page.next]
        # Prediction starts from the previous page's last sample as it was before DPCM.
        expanded, samples[start], last = samples[start], last, samples[start + PAGE]
        squeeze(samples[start:], page)
        samples[start], value = expanded, expand(value, page, samples[start + 1 :])
    if keeps:
        store.runs[run].first, store.runs[run].pages = store.passing.next, count


@kernel
def recall(store: Store, run: int, samples: Span[i16]) -> bool:
    """Counts a use of a run, and fills `samples` from its start if that much of it is cached.

    Returns whether it filled them.
    """
    if not len(store.runs):
        return False
    kept, store.fetches = store.runs[run], (store.fetches + 1) % HALF_LIFE
    kept.uses += 1
    if not store.fetches:
        for other in store.runs:
            other.uses >>= 1
    if kept.pages * PAGE < len(samples):
        return False
    number, value = kept.first, 0
    for start in range(0, len(samples), PAGE):
        number, value = (
            store.pages[number].next,
            expand(value, store.pages[number], samples[start:]),
        )
    return True
