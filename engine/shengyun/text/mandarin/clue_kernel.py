"""Scores a polyphone's readings by its clues, and by what the characters round it mean."""

import numpy as np

from shengyun.old_native.kernel import F32, I8, U16, U32, entry, kernel
from shengyun.text.mandarin import lexicon_format as lf
from shengyun.text.mandarin.lexicon_format import MEANING, NEARBY, VIEWS
from shengyun.text.mandarin.segment_kernel import character_id


@entry
def view_meanings(codes: U32, characters: U16, meanings: I8, text: U32, at: int, views: F32) -> int:
    """Fills the zeroed `views`: on each side, the nearest character, the next, and all nearby."""
    for side in range(2):
        own, count = (
            views[side * VIEWS // 2 * MEANING :],
            min(NEARBY, len(text) - 1 - at if side else at),
        )
        for distance in range(count):
            code = text[at + 1 + distance if side else at - 1 - distance]
            row = characters[character_id(codes, code) * lf.CHARACTER_FIELDS + lf.ROW]
            for axis in range(MEANING):
                value = np.float32(meanings[row * MEANING + axis]) / np.float32(lf.MEANING_SCALE)
                if distance < 2:
                    own[distance * MEANING + axis] = value
                own[2 * MEANING + axis] += value / np.sqrt(np.float32(count))
    return 0


@kernel
def _weight(entries: U32, key: int) -> int:
    low, high = 0, len(entries)
    while low < high:
        middle = (low + high) >> 1
        if entries[middle] >> 8 < key:
            low = middle + 1
        else:
            high = middle
    if low == len(entries) or entries[low] >> 8 != key:
        return 0
    return int(np.int64(entries[low] & 255) ^ 128) - 128


@entry
def weigh_clues(
    affinities: I8, starts: U32, entries: U32, first: int, keys: U32, views: F32, scores: F32
) -> int:
    """Adds to the score of each of a character's readings, the lessons from `first` on."""
    for choice in range(len(scores)):
        own, total = entries[starts[first + choice] : starts[first + choice + 1]], 0.0
        for key in keys:
            total += _weight(own, int(np.int64(key >> 8)))
        affinity = affinities[(first + choice) * len(views) :]
        for axis in range(len(views)):
            total += affinity[axis] * views[axis]
        scores[choice] += total / lf.WEIGHT_SCALE
    return 0
