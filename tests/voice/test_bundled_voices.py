import os
from itertools import pairwise

import numpy as np
import pytest
from scipy.ndimage import uniform_filter1d
from support import ROOT, pitch_track, samples_of, semitones

from shengyun import Voice
from shengyun.core.phonology.phones import syllables
from shengyun.core.phonology.phrase import PROSODIC_PHRASE, PROSODIC_WORD
from shengyun.runtime.analysis.phrases import read
from shengyun.runtime.analysis.units import Selector
from shengyun.runtime.packs.locate import find_voice
from shengyun.runtime.packs.pack import open_pack
from shengyun_builder.analysis.pitch import PITCH_HOP, track_pitch
from shengyun_builder.bridge.columns import UNIT_WIDTH

LIMITS = {"default": ("gsm", 7_000_000), "female": ("opus", 5_000_000), "male": ("opus", 5_000_000)}


@pytest.fixture(scope="module", params=LIMITS)
def voice(request):
    return Voice.load(request.param)


@pytest.fixture(scope="module")
def pack(voice):
    return open_pack(find_voice(voice.name))


def contour(voice, text):
    """By the builder's tracker: plain autocorrelation loses a fast glide."""
    samples = samples_of(voice.synthesize(text)).astype(float)
    hertz = track_pitch(samples)
    levels = np.sqrt(uniform_filter1d(samples**2, 256).clip(0))[::PITCH_HOP]
    count = min(len(hertz), len(levels))
    return hertz[:count][(hertz[:count] > 0) & (levels[:count] > 0.2 * samples.std())]


def has_its_own_phones(pack, text):
    rows, _, _, chosen = Selector(pack)(next(read(text)))
    said = [pack.section("units")[unit * UNIT_WIDTH] for unit in chosen]
    return said[::2] == said[1::2] == [row.phone for row in rows]


def test_it_is_small_and_credited(voice, pack):
    codec, size = LIMITS[voice.name]
    assert pack.about["codec"] == codec
    assert os.path.getsize(find_voice(voice.name)) <= size
    assert voice.licence == "Apache-2.0"
    assert "Kokoro" in voice.credit


def test_it_says_english_with_english_phones(voice, pack):
    assert voice.languages == ("zh", "en")
    for word in (ROOT / "data/script/english_words.txt").read_text("utf-8").split()[::5]:
        assert has_its_own_phones(pack, word), word
    rows = Selector(pack)(next(read("F"))).rows
    assert [pack.about["phones"].split()[row.phone] for row in rows] == ["EH", "F"]


def test_an_english_word_keeps_the_register_and_level_with_no_pause(voice):
    audio = voice.synthesize("我们明天的meeting改到下午了")
    samples, words = samples_of(audio), audio.words
    (word,) = (word for word in words if word.text == "meeting")
    assert all(left.end_time == right.start_time for left, right in pairwise(words))
    assert 0.25 < word.end_time - word.start_time < 0.7
    english = samples[int(16000 * word.start_time) : int(16000 * word.end_time)]
    assert abs(semitones(np.median(pitch_track(english)), np.median(pitch_track(samples)))) < 3.5
    assert abs(20 * np.log10(english.std() / samples.std())) < 4


def test_a_prosodic_phrase_lengthens_its_end(pack):
    phrase, lengths = next(read("这家公司发布了新的产品")), []
    for boundary in (PROSODIC_WORD, PROSODIC_PHRASE):
        phrase.syllables[3] = phrase.syllables[3]._replace(boundary=boundary)
        lengths.append(Selector(pack)(phrase).targets[7].duration)
    assert lengths[1] > 1.1 * lengths[0]


@pytest.mark.parametrize("tone", "12345")
def test_it_says_every_syllable_with_its_own_phones(voice, pack, tone):
    for body in sorted(syllables()):
        text = f"[[{body}{tone}]]"
        samples = samples_of(voice.synthesize(text))
        assert 0.1 < len(samples) / 16000 < 1, text
        assert samples.std() > 500, text
        assert has_its_own_phones(pack, text), text


@pytest.mark.parametrize("body", "ma yi wu ba shi tang qing hao guo xue fen liu".split())
def test_a_lone_syllable_has_its_citation_tone(voice, body):
    tracks = [contour(voice, f"[[{body}{tone}]]") for tone in "1234"]
    high = np.median(tracks[0])
    level, rising, dipping, falling = (
        np.array([np.median(part) for part in np.array_split(semitones(track, high), 7)])
        for track in tracks
    )
    assert np.ptp(level[2:]) < 1.5
    assert rising[-1] - rising[:4].min() > 3.5
    assert dipping.min() < -7
    assert min(dipping[0], dipping[-1]) - dipping[2:5].min() > 1.5
    assert falling[:3].max() > -1.5
    assert falling[:3].max() - falling[-1] > 6


def test_a_question_ends_higher(voice):
    told, asked = (contour(voice, "他明天来" + end) for end in "。？")
    assert semitones(np.median(asked[-25:]), np.median(told[-25:])) > 1


def test_loudness_is_even_and_the_pace_ordinary(voice):
    rows = (ROOT / "tools/evaluate/lists/everyday.tsv").read_text("utf-8").splitlines()
    texts = [row.split("\t")[1] for row in rows]
    sounds = [samples_of(voice.synthesize(text)) for text in texts]
    assert np.std([20 * np.log10(sound.std()) for sound in sounds]) < 1.2
    count = sum(len(phrase.syllables) for text in texts for phrase in read(text))
    assert 3.6 <= count / (sum(map(len, sounds)) / 16000) < 5
