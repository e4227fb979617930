"""Groups kept neighbours into runs, which share their frames and join for free."""

from typing import NamedTuple

import numpy as np

from shengyun.context import PHONE
from shengyun.phones import FIRST_FRICATIVE, FIRST_VOICED
from shengyun.voice.layout import BASE_HERTZ, GSM_FRAME, RATE
from shengyun_builder.arrays import Array

# A unit is decoded from the start of its run, so runs are cut about this often.
LONGEST_RUN = RATE * 3 // 2
# Audio before a run settles the codec, and is faded in from.
VOICELESS_LEAD, LEAD_PERIODS = 40, 1.5


class Runs(NamedTuple):
    """Arrays with an item for each run, then `of_unit` with one for each kept unit."""

    utterances: Array
    starts: Array  # samples into the utterance
    frames: Array
    of_unit: Array


def find_runs(units: Array, kept: Array) -> Runs:
    spans, utterances = units["span"][kept], units["utterance"][kept]
    phones, pitch = units["context"][:, PHONE][kept], units["edge_pitch"][:, 0][kept]
    begins = phones < FIRST_FRICATIVE  # no join is heard, or costed, in a closure
    begins[0] = True
    begins[1:] |= (spans[1:, 0] != spans[:-1, 1]) | (utterances[1:] != utterances[:-1])
    elapsed = spans[:, 0] - spans[begins, 0][np.cumsum(begins) - 1]
    begins[1:] |= np.diff(elapsed // LONGEST_RUN) > 0
    period = RATE / (BASE_HERTZ * 2 ** (pitch / 12))
    lead = np.where((pitch > 0) & (phones >= FIRST_VOICED), LEAD_PERIODS * period, VOICELESS_LEAD)
    ends = spans[np.roll(begins, -1), 1]
    frames = np.ceil((ends - spans[begins, 0] + lead[begins]) / GSM_FRAME).astype(np.int64)
    return Runs(utterances[begins], ends - frames * GSM_FRAME, frames, np.cumsum(begins) - 1)
