"""Groups kept neighbours into runs, which share their frames and join for free."""

from typing import NamedTuple

import numpy as np

from shengyun.core.formats.voice.layout import BASE_HERTZ, GSM_FRAME, RATE, SECOND_HALF
from shengyun.core.phonology.phones import SONORANT
from shengyun_builder.common.arrays import Array, compiled
from shengyun_builder.common.context_rows import sorts

# A unit is decoded from the start of its run, so a run ends inside the first stop or fricative
# after LONG_RUN, or anywhere after LONGEST_RUN.
LONG_RUN, LONGEST_RUN = RATE // 10, RATE // 2
# Audio before a run settles the codec, and is faded in from.
VOICELESS_LEAD, LEAD_PERIODS = 40, 1.5


class Runs(NamedTuple):
    """Arrays with an item for each run."""

    firsts: Array  # its first unit, among those that are kept
    utterances: Array
    starts: Array  # samples into the utterance
    frames: Array


@compiled
def _split_long_runs(begins: Array, starts: Array, noisy: Array) -> None:
    start = 0
    for unit in range(len(begins)):
        if begins[unit] or starts[unit] - start > (LONG_RUN if noisy[unit] else LONGEST_RUN):
            begins[unit], start = True, starts[unit]


def find_runs(units: Array, kept: Array, delay: int = 0) -> Runs:
    """`delay` is the samples that the codec loses at the start of a run."""
    spans, utterances = units["span"][kept], units["utterance"][kept]
    sort, pitch = sorts(units["context"])[kept], units["edge_pitch"][:, 0][kept]
    begins = np.ones(len(spans), bool)
    begins[1:] = (spans[1:, 0] != spans[:-1, 1]) | (utterances[1:] != utterances[:-1])
    _split_long_runs(begins, spans[:, 0], (sort < SONORANT) & (units["part"][kept] == SECOND_HALF))
    period = RATE / (BASE_HERTZ * 2 ** (pitch / 12))
    lead = np.where((pitch > 0) & (sort >= SONORANT), LEAD_PERIODS * period, VOICELESS_LEAD) + delay
    ends = spans[np.roll(begins, -1), 1]
    frames = np.ceil((ends - spans[begins, 0] + lead[begins]) / GSM_FRAME).astype(np.int64)
    return Runs(np.flatnonzero(begins), utterances[begins], ends - frames * GSM_FRAME, frames)
