"""Keeps the decoded runs that are used most, each in a chain of pages."""

from shengyun.core.codec.dpcm import PAGE, Page, expand, squeeze
from shengyun.native.kernel import Record, Span, clear, i16, kernel, size_of, u8, u16, view

RIVALS = 32  # how many kept runs a new one is compared with
HALF_LIFE = 1 << 16  # of the counts of use, in fetches
MOST_PAGES = 0xFFFF


class Kept(Record):
    uses: int
    first: u16  # of its pages
    pages: u16


class Store(Record):
    runs: Span[Kept]  # one for each of the voice's, or none if there is no room
    pages: Span[Page]
    touched: int  # pages that have ever been used
    freed: int  # the first of a chain of those that are free again
    freed_count: int
    hand: int  # the run that was last compared
    fetches: int
    passing: Page  # for a run that is not kept


@kernel
def start_store(store: Store, run_count: int, memory: Span[u8]) -> None:
    clear(store)
    if len(memory) // size_of(Kept) > run_count:
        store.runs = view(memory, Kept)[:run_count]
        pages = view(memory[run_count * size_of(Kept) :], Page)
        store.pages = pages[: min(len(pages), MOST_PAGES)]
        clear(store.runs)


@kernel
def _forget(store: Store, kept: Kept) -> None:
    number = kept.first
    for _ in range(kept.pages):
        page = store.pages[number]
        page.next, store.freed, number = store.freed, number, page.next
    store.freed_count += kept.pages
    kept.pages = 0


@kernel
def _rarer_than(store: Store, kept: Kept) -> Kept:
    """The least used of the next few kept runs, or `kept` itself."""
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
    _forget(store, kept)
    while len(store.pages) - store.touched + store.freed_count < wanted:
        rival = _rarer_than(store, kept)
        if rival.uses == kept.uses:
            return False
        _forget(store, rival)
    return True


@kernel
def _take_page(store: Store) -> int:
    """Untouched pages go last, since they cost no memory yet."""
    if not store.freed_count:
        store.touched += 1
        return store.touched - 1
    number = store.freed
    store.freed, store.freed_count = store.pages[number].next, store.freed_count - 1
    return number


@kernel
def remember(store: Store, run: int, samples: Span[i16]) -> None:
    """Kept or not, `samples` become what recalling them would give. They start with a zero."""
    count = len(samples) // PAGE
    keeps = run < len(store.runs) and _make_room(store, store.runs[run], count)
    page, value, last = store.passing, 0, 0
    for start in range(0, count * PAGE, PAGE):
        if keeps:
            page.next = _take_page(store)
            page = store.pages[page.next]
        # A page is squeezed after the last one's sample as it was decoded.
        expanded, samples[start], last = samples[start], last, samples[start + PAGE]
        squeeze(samples[start:], page)
        samples[start], value = expanded, expand(value, page, samples[start + 1 :])
    if keeps:
        store.runs[run].first, store.runs[run].pages = store.passing.next, count


@kernel
def recall(store: Store, run: int, samples: Span[i16]) -> bool:
    """Fills `samples` from the start of a run, if so many are kept."""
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
