"""Keeps the decoded runs that are used most, each in a chain of pages.

`slots` has a row for the whole store and then one for each run. `links` gives each page's next,
and page 0 is for runs that are not kept.
"""

import numpy as np

from shengyun.codec.plan import (
    FETCH_RUN,
    FETCH_SAMPLES,
    FETCH_TO,
    FETCH_WIDTH,
    PAGE_BYTES,
    SLOT_WIDTH,
)
from shengyun.codec.squeeze import emphasise, expand, squeeze
from shengyun.old_native.kernel import I8, I16, I32, U16, entry, kernel
from shengyun.voice.layout import GSM_FRAME as PAGE

USES, FIRST_PAGE, PAGE_COUNT = range(3)
FREED, FREED_COUNT, TOUCHED, HAND, FETCHED = range(5)
RIVALS = 12  # how many kept runs a new one is compared with
HALF_LIFE = 1 << 16  # of the counts of use, in fetches


@kernel
def _slot(slots: I32, run: int) -> I32:
    return slots[(run + 2) * SLOT_WIDTH :]


@kernel
def _run_count(slots: I32) -> int:
    return len(slots) // SLOT_WIDTH - 2


@kernel
def _count_use(slot: I32, slots: I32) -> None:
    slot[USES] += 1
    slots[FETCHED] = (slots[FETCHED] + 1) % HALF_LIFE
    if not slots[FETCHED]:
        for run in range(_run_count(slots)):
            _slot(slots, run)[USES] >>= 1


@kernel
def _forget(slot: I32, slots: I32, links: U16) -> None:
    page = np.int64(slot[FIRST_PAGE])
    for _ in range(slot[PAGE_COUNT]):
        following = np.int64(links[page])
        links[page], slots[FREED], page = slots[FREED], page, following
    slots[FREED_COUNT] += slot[PAGE_COUNT]
    slot[PAGE_COUNT] = 0


@kernel
def _rarer_than(slot: I32, slots: I32) -> I32:
    """The least used of the next few kept runs, or `slot` itself."""
    rarest, seen = slot, 0
    for _ in range(_run_count(slots)):
        slots[HAND] = (slots[HAND] + 1) % _run_count(slots)
        rival = _slot(slots, slots[HAND])
        if rival[PAGE_COUNT]:
            if rival[USES] < rarest[USES]:
                rarest = rival
            seen += 1
            if seen == RIVALS:
                break
    return rarest


@kernel
def _make_room(wanted: int, slot: I32, slots: I32, links: U16) -> bool:
    while len(links) - 1 - slots[TOUCHED] + slots[FREED_COUNT] < wanted:
        rival = _rarer_than(slot, slots)
        if rival[USES] == slot[USES]:
            return False
        _forget(rival, slots, links)
    return True


@kernel
def _take_page(slots: I32, links: U16) -> int:
    """Untouched pages go last, since they cost no memory yet."""
    if slots[FREED_COUNT]:
        page = slots[FREED]
        slots[FREED] = links[page]
        slots[FREED_COUNT] -= 1
        return int(page)
    slots[TOUCHED] += 1
    return int(slots[TOUCHED])


@kernel
def remember(fetch: I32, slots: I32, links: U16, pages: I8, changes: I32, source: I16) -> None:
    """Kept or not, the run's samples become what recalling it would give."""
    slot, count = _slot(slots, fetch[FETCH_RUN]), fetch[FETCH_SAMPLES] // PAGE
    keeps = count > slot[PAGE_COUNT]
    if keeps:
        _forget(slot, slots, links)
        keeps = _make_room(count, slot, slots, links)
    page = value = 0
    emphasise(source[fetch[FETCH_TO] - 1 :][: count * PAGE + 1], changes)
    for number in range(count):
        if keeps:
            earlier, page = page, _take_page(slots, links)
            links[earlier] = page
        squeeze(changes[number * PAGE :], pages[page * PAGE_BYTES :])
        value = expand(value, pages[page * PAGE_BYTES :], source[fetch[FETCH_TO] + number * PAGE :])
    if keeps:
        slot[FIRST_PAGE], slot[PAGE_COUNT] = links[0], count


@entry
def recall_runs(fetches: I32, slots: I32, links: U16, pages: I8, source: I16) -> int:
    """Moves the fetches that are still to be decoded to the front, and returns their number."""
    missing = 0
    for at in range(0, len(fetches), FETCH_WIDTH):
        fetch = fetches[at:]
        slot, count = _slot(slots, fetch[FETCH_RUN]), fetch[FETCH_SAMPLES] // PAGE
        if count:
            _count_use(slot, slots)
        if count > slot[PAGE_COUNT]:
            for column in range(FETCH_WIDTH):
                fetches[missing * FETCH_WIDTH + column] = fetch[column]
            missing += 1
            continue
        page, value = np.int64(slot[FIRST_PAGE]), 0
        for number in range(count):
            samples = source[fetch[FETCH_TO] + number * PAGE :]
            value, page = expand(value, pages[page * PAGE_BYTES :], samples), np.int64(links[page])
    return missing
