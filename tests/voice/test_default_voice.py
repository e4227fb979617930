import os

import numpy as np
import pytest
from support import ROOT, pitch_track, samples_of, semitones

from shengyun import context
from shengyun.phones import syllables
from shengyun.selection.choose import choose, predict
from shengyun.text.frontend import read
from shengyun.voice.layout import UNIT_WIDTH
from shengyun.voice.locate import find_voice


def test_it_is_small_and_credited(voice):
    assert os.path.getsize(find_voice(None)) <= 7_000_000
    assert voice.licence == "Apache-2.0"
    assert "Kokoro" in voice.credit


@pytest.mark.parametrize("tone", "12345")
def test_it_says_every_syllable_with_its_own_phones(voice, pack, tone):
    for body in sorted(syllables()):
        text = f"[[{body}{tone}]]"
        samples = samples_of(voice.synthesize(text))
        assert 0.1 < len(samples) / 16000 < 1, text
        assert samples.std() > 500, text
        rows = context.describe(next(read(text)))
        said = [
            pack.units.memory[unit * UNIT_WIDTH] for unit in choose(pack, rows, predict(pack, rows))
        ]
        assert said == rows[:: context.WIDTH].tolist(), text


@pytest.mark.parametrize("body", "ma yi wu ba shi tang qing hao guo xue fen liu".split())
def test_a_lone_syllable_has_its_citation_tone(voice, body):
    tracks = [pitch_track(samples_of(voice.synthesize(f"[[{body}{tone}]]"))) for tone in "1234"]
    high = np.median(tracks[0])
    level, rising, dipping, falling = (
        np.array([np.median(part) for part in np.array_split(semitones(track, high), 7)])
        for track in tracks
    )
    assert np.ptp(level[1:]) < 1.5
    assert rising[-1] - rising[:4].min() > 3.5
    assert dipping.min() < -7
    assert min(dipping[0], dipping[-1]) - dipping[2:5].min() > 1.5
    assert falling[:3].max() > -1.5
    assert falling[:3].max() - falling[-1] > 6


def test_a_question_ends_higher(voice):
    told, asked = (pitch_track(samples_of(voice.synthesize("他明天来" + end))) for end in "。？")
    assert semitones(np.median(asked[-25:]), np.median(told[-25:])) > 1


def test_loudness_is_even_and_the_pace_ordinary(voice):
    rows = (ROOT / "tools/lists/everyday.tsv").read_text("utf-8").splitlines()
    texts = [row.split("\t")[1] for row in rows]
    sounds = [samples_of(voice.synthesize(text)) for text in texts]
    assert np.std([20 * np.log10(sound.std()) for sound in sounds]) < 1.2
    count = sum(len(phrase.syllables) for text in texts for phrase in read(text))
    assert 3.6 <= count / (sum(map(len, sounds)) / 16000) < 5
