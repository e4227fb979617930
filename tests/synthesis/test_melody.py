"""Roles, the melody that they give, fast speech, and the rumble filter."""

import numpy as np
import pytest
from scipy import signal
from support import SENTENCE, pitch_track, samples_of

from shengyun import Voice
from shengyun.core.phonology.phrase import (
    CONTENT_WORD,
    DIGIT,
    FUNCTION_WORD,
    LIST_ITEM_END,
    QUESTION_WORD,
    STRESSED,
)
from shengyun.runtime.analysis.phrases import read


def having(role, text):
    found = (s for phrase in read(text) for s in phrase.syllables if s.role == role)
    return " ".join(syllable.pinyin for syllable in found)


@pytest.mark.parametrize(
    ("role", "text", "expected"),
    [
        (DIGIT, "验证码是738", "qi1 san1 ba1"),
        (DIGIT, "2024年有738人", ""),
        (LIST_ITEM_END, "苹果、香蕉和梨，都好", "guo3"),
        (QUESTION_WORD, "你找谁", "shei2"),
        (STRESSED, "天气很好", "hen3"),
        (FUNCTION_WORD, "我的苹果", "wo3 de5"),
        (CONTENT_WORD, "我的苹果", "ping2 guo3"),
    ],
)
def test_roles(role, text, expected):
    assert having(role, text) == expected


def test_a_list_pauses_less_than_a_comma(voice):
    def gap(text):
        first, second = voice.synthesize(text).words
        return second.start_time - first.end_time

    assert 0.1 < gap("苹果、香蕉") < gap("苹果，香蕉") - 0.05


def test_digits_are_read_out_more_slowly_than_the_same_sounds(voice):
    digits, sounds = map(voice.synthesize, ("七三八四九六", "期[[san1]]巴寺酒[[liu4]]"))
    assert digits.duration > 1.05 * sounds.duration


@pytest.mark.parametrize("name", ["default", "female", "male"])
def test_a_bundled_voice_is_lively_and_has_no_rumble(name):
    samples = samples_of(Voice.load(name).synthesize(SENTENCE))
    assert np.std(12 * np.log2(pitch_track(samples))) > 3
    hertz, power = signal.welch(samples, 16000, nperseg=2048, detrend=False)
    assert power[hertz < 30].sum() < 1e-5 * power.sum()


def test_fast_speech_takes_most_from_its_pauses(voice):
    def share_of_pause(speed):
        audio = voice.synthesize("苹果。香蕉", speed=speed)
        return (audio.words[1].start_time - audio.words[0].end_time) / audio.duration

    assert share_of_pause(3) < 0.5 * share_of_pause(1)
