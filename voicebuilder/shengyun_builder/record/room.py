"""Measures a room's noise, echo and level from one take, and says what to change."""

from typing import NamedTuple

import numpy as np

from shengyun_builder.analysis.load import PAD, standardise
from shengyun_builder.common.arrays import Array
from shengyun_builder.corpus.sound import is_clipped
from shengyun_builder.recognize.conditions import MIN_DECAY, clearance, decay, frame_levels
from shengyun_builder.record.judge import PROBLEMS, is_silent

# Stricter than the builder's warnings, since it is cheaper to move than to clean.
GOOD_CLEARANCE, GOOD_DECAY = 38.0, MIN_DECAY + 4
FAINT_PEAK, LOUD_PEAK = -26.0, -1.0  # decibels below full scale
ADVICE = {
    "noise": "噪音偏大：关掉风扇、空调，关上窗户，或靠近麦克风。 "
    "Too much noise: turn off fans, shut the window, or come closer.",
    "echo": "回声偏大：靠近到一掌远，或换到有窗帘、床铺、衣物的房间。 "
    "Too much echo: come within a hand's length, or move to a room with curtains or a bed.",
    "faint": "声音太小：靠近一点，或调高输入音量。 Too faint: come closer, or turn the input up.",
    "loud": "声音太大：请调低输入音量。 Too loud: turn the input down.",
}
GOOD = "环境很好，可以开始了。 The room is good: go ahead."


class Findings(NamedTuple):
    is_good: bool
    figures: list[str]
    advice: list[str]


def examine(samples: Array, rate: int) -> Findings:
    """The take has a sentence and a pause."""
    if is_silent(samples, rate):
        return Findings(False, [], [PROBLEMS["silent"]])
    decibels = frame_levels(standardise(samples, rate)[PAD:-PAD])
    room, fall, peak = clearance(decibels), decay(decibels), 20 * np.log10(np.abs(samples).max())
    found = {
        "noise": room < GOOD_CLEARANCE,
        # Loud noise hides how fast sound dies away.
        "echo": fall < GOOD_DECAY and room > GOOD_DECAY + 10,
        "faint": peak < FAINT_PEAK,
        "loud": peak > LOUD_PEAK or is_clipped(samples),
    }
    figures = [
        f"噪音 Noise: −{room:.0f} dB (≤ −{GOOD_CLEARANCE:.0f})",
        f"回声衰减 Echo fades: {fall:.0f} dB / 50 ms (≥ {GOOD_DECAY:.0f})",
        f"音量 Level: −{abs(peak):.0f} dB (−{-FAINT_PEAK:.0f} … −{-LOUD_PEAK:.0f})",
    ]
    advice = [ADVICE[name] for name, is_so in found.items() if is_so]
    return Findings(not advice, ["  ·  ".join(figures)], advice or [GOOD])
