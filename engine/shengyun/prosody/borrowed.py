"""Fits an English word into a Chinese sentence."""

from shengyun.context import PARTNER, PHONE, PREVIOUS, TONE, TONE_AFTER, TONE_BEFORE, WIDTH
from shengyun.core.phones import PRIMARY, SILENCE, UNSTRESSED, VOWEL
from shengyun.old_native.kernel import F32, U8, entry
from shengyun.prosody.targets import TARGET_DURATION, TARGET_WIDTH
from shengyun.voice.units import sort_of

SHORTEST_STRESSED = 0.15  # seconds; beside full Mandarin syllables a shorter one sounds swallowed


@entry
def fit_borrowed_words(rows: U8, traits: U8, rate: int, targets: F32) -> int:
    """A vowel that begins one starts as after a pause, or it would seem to gain a consonant."""
    in_chinese = False
    for at in range(0, len(rows), WIDTH):
        row, duration = rows[at:], at // WIDTH * TARGET_WIDTH + TARGET_DURATION
        follows_chinese = 0 < row[TONE_BEFORE] < UNSTRESSED
        in_chinese = (in_chinese and row[TONE_BEFORE] > 0) or follows_chinese
        if row[TONE] < UNSTRESSED or sort_of(traits, row[PHONE]) != VOWEL:
            continue
        if follows_chinese and row[PARTNER] == SILENCE:
            row[PREVIOUS] = SILENCE
        if row[TONE] == PRIMARY and (in_chinese or 0 < row[TONE_AFTER] < UNSTRESSED):
            targets[duration] = max(targets[duration], SHORTEST_STRESSED * rate)
    return 0
