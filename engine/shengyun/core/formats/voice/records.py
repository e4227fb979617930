"""The record of an open voice, and look-ups in its tables."""

from shengyun.core.formats.voice.layout import MAX_PHONES, UNVOICED_STEP
from shengyun.core.formats.voice.rows import (
    Duration,
    Edge,
    Kind,
    Node,
    Run,
    Template,
    TemplateTable,
    Traits,
    Tuning,
    Unit,
)
from shengyun.native.kernel import Address, Record, Span, borrowed, i32, kernel, room, u8


class Voice(Record):
    """An open voice, which points into its pack's bytes. Any number of streams may share it."""

    fault: int  # why it did not open, as a code of `layout.py`
    rate: int  # hertz
    codec: int
    english: bool  # it has English units
    parts: int  # units to a phone: 1 or 2
    longest_run: int  # samples
    numbers: Span[u8] = room(MAX_PHONES)  # the pack's number for each of `phones.PHONES`
    about: Span[u8]
    tuning: Tuning = borrowed()
    traits: Span[Traits]
    tables: Span[TemplateTable]
    templates: Span[Template]
    durations: Span[Duration]
    duration_tree: Span[Node]
    kinds: Span[Kind]
    unit_trees: Span[Node]
    order: Span[i32]
    units: Span[Unit]
    edges: Span[Edge]
    runs: Span[Run]
    marks: Span[u8]
    audio: Span[u8]
    # What the caller supplies to decode Opus; see `codec/opus.py`.
    packet_decoder: Address
    fresh_decoder: Span[u8]
    run_decoder: Address
    # What the caller supplies to read the audio from a file; see `codec/audio_source.py`.
    reader: Address
    file: int
    audio_at: int


@kernel
def voice_fault(voice: Voice) -> int:
    """Returns the code, from `layout.py`, of the damage that `open_voice` found."""
    return voice.fault


@kernel
def run_of(runs: Span[Run], unit: int) -> int:
    """Returns the index of the run that holds a unit, by binary search."""
    low, left = 0, len(runs)
    while left > 1:
        half = left >> 1
        # With no branch to mispredict, many searches overlap.
        low += half & runs[low + half].unit - unit - 1 >> 31
        left -= half
    return low


@kernel
def mark_step(mark: int) -> int:
    """Returns the samples from a pitch mark to the next, whether or not it is voiced."""
    return mark if mark else UNVOICED_STEP


@kernel
def marks_length(marks: Span[u8]) -> int:
    """Returns the samples that a sequence of pitch marks covers."""
    samples = 0
    for mark in marks:
        samples += mark_step(mark)
    return samples


@kernel
def voice_parts(voice: Voice) -> int:
    """Returns the number of units to a phone: 1 for whole phones, or 2 for halves."""
    return voice.parts
