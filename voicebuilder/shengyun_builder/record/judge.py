"""Says at once what is wrong with a take."""

import numpy as np

from shengyun_builder.analysis.load import PAD, standardise
from shengyun_builder.analysis.spectra import fbank
from shengyun_builder.common.arrays import Array
from shengyun_builder.corpus.sound import is_clipped
from shengyun_builder.recognize.conditions import MIN_CLEARANCE, clearance, frame_levels
from shengyun_builder.recognize.lines import spoken_phrases
from shengyun_builder.recognize.misreading import is_finished, misreading
from shengyun_builder.recognize.network import hear
from shengyun_builder.text.script import Line

SHORTEST_SECONDS, FAINTEST_PEAK = 0.3, 0.002
EDGE_FRAMES, EDGE_DEPTH = 4, 20.0  # speech at an edge is within so many decibels of the rest
PROBLEMS = {
    "silent": "没有声音，请检查麦克风。 Nothing was heard: check the microphone.",
    "clipped": "破音了，请离远一点或调低音量。 Clipped: move back, or turn the input down.",
    "noisy": "噪音太大，请找个安静的地方。 Noisy: find a quieter place, or come closer.",
    "start": "开头被切掉了，请稍等再读。 The start is cut off: wait a moment before you speak.",
    "end": "结尾被切掉了，请读完再停。 The end is cut off: finish before you stop.",
    "other": "听起来不是这一句。 This does not sound like the line.",
    "partial": "这一句没有读全。 Part of the line is missing.",
    "misread": "有读错、重复或多余的话，请只读这一句。 "
    "Something is misread, repeated or added: read the line once, and nothing else.",
}


def is_silent(samples: Array, rate: int) -> bool:
    return bool(len(samples) < SHORTEST_SECONDS * rate or np.ptp(samples) < 2 * FAINTEST_PEAK)


def problems(samples: Array, rate: int, line: Line) -> list[str]:
    if is_silent(samples, rate):
        return [PROBLEMS["silent"]]
    padded = standardise(samples, rate)
    decibels = frame_levels(padded[PAD:-PAD])
    speech, room = np.percentile(decibels, 90), clearance(decibels)
    is_speech = decibels > max(speech - EDGE_DEPTH, speech - room + 10)
    found = {
        "clipped": is_clipped(samples),
        "noisy": room < MIN_CLEARANCE,
        "start": is_speech[1 : EDGE_FRAMES + 1].all(),
        "end": is_speech[-EDGE_FRAMES - 1 : -1].all(),
    }
    if not any(found.values()) and (fault := misreading(hear(fbank(padded)), spoken_phrases(line))):
        found[fault] = True
    return [PROBLEMS[name] for name, is_so in found.items() if is_so]


def reaches_the_end(samples: Array, rate: int, line: Line) -> bool:
    """Tells whether the sound so far holds the line's last syllable."""
    if is_silent(samples, rate):
        return False
    return is_finished(hear(fbank(standardise(samples, rate))), spoken_phrases(line))
