"""Chosen units to samples: decode, change, join."""

from array import array

from shengyun.codec import decode
from shengyun.errors import OptionError
from shengyun.old_native import Scratch, call, zeros
from shengyun.records import NamedTuple
from shengyun.selection.choose import Selection
from shengyun.synthesis import scratch
from shengyun.voice.layout import RATE
from shengyun.voice.pack import Pack

JOINS = ("psola", "raw", "sinusoidal")


class Delivery(NamedTuple):
    speed: float = 1.0
    pitch: float = 0.0
    volume: float = 1.0
    rate: int = RATE
    join: str = "psola"


def render(
    pack: Pack, selection: Selection, how: Delivery, memory: Scratch
) -> tuple[memoryview, "array[int]"]:
    """The samples' bytes, in `memory`, and the time of each phone's start and the last's end."""
    memory.take_back()
    source, pieces = decode(pack, selection.chosen, memory)
    count = len(selection.chosen)
    times = zeros("i", count + 1)
    if how.join == "raw":
        if how.speed != 1 or how.pitch != 0:
            raise OptionError("raw joins cannot change speed or pitch")
        length = call("join_raw", pieces, pack.marks, source, times, array("f"))
        joined = memory.zeros(4 * length)
        call("join_raw", pieces, pack.marks, source, times, joined)
    else:
        changes = zeros("f", count * scratch.CHANGE_WIDTH)
        work = zeros("f", max(scratch.WORK, len(changes)))
        wanted = (selection.rows, selection.targets, pieces)
        voice = (pack.settings, pack.traits, pack.units, pack.edges, pack.marks, pack.rate)
        manner = array("f", (how.speed, how.pitch))
        total = 2 + call("plan_changes", *wanted, *voice, manner, work, changes)
        grains, tables = (
            zeros("i", total * scratch.GRAIN_WIDTH),
            (pack.traits, pack.units, pack.marks),
        )
        length = call("lay_grains", pieces, *tables, source, changes, work, grains, times)
        joined = memory.zeros(4 * (length + scratch.SPARE))
        if how.join == "psola":
            call("overlap_add", source, grains, work, joined)
            call("blend_joins", source, grains, pack.settings, pack.rate, work, joined)
        else:
            envelopes = zeros("f", total * scratch.ENVELOPE)
            call("add_sinusoids", source, grains, envelopes, work, joined)
        noisy, joined = joined, memory.lend(len(joined.memory))
        joined.memory[:] = noisy.memory
        call("comb", noisy, grains, pack.settings, work, joined)
        call("add_room", noisy, pack.settings, work, joined)
    memory.take_back()  # the source is used up, and its memory comes first
    samples = memory.lend(2 * (length * how.rate // pack.rate))
    call("finish", joined, array("f", (how.volume,)), pack.rate, how.rate, samples)
    return samples.memory, times[:: pack.parts]
