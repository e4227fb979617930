import numpy as np
import pytest
import soxr
from scipy import signal
from support import SENTENCE, pitch_track, samples_of, semitones

from shengyun import OptionError, Voice


@pytest.mark.parametrize("join", ["psola", "sinusoidal"])
@pytest.mark.parametrize(
    ("speed", "pitch"), [(0.5, 0), (1.5, 0), (3, 0), (6, 0), (1, -6), (1, 6), (0.5, 6)]
)
def test_speed_and_pitch_are_as_asked_and_clean(voice, join, speed, pitch):
    plain = samples_of(voice.synthesize(SENTENCE, join=join))
    changed = samples_of(voice.synthesize(SENTENCE, speed=speed, pitch=pitch, join=join))
    assert len(plain) / len(changed) == pytest.approx(speed, rel=0.03)
    # In fast speech only level tones can be tracked, and their range is a little narrower.
    text, slack = (SENTENCE, 0.8) if speed < 3 else ("今天星期三他休息", 1.6)
    before, after = (
        np.median(pitch_track(samples_of(voice.synthesize(text, join=join, **how))))
        for how in ({}, {"speed": speed, "pitch": pitch})
    )
    assert semitones(after, before) == pytest.approx(pitch, abs=slack)
    assert np.abs(changed).max() < 32700
    # A click would be a sharper step than any in the speech itself.
    assert np.abs(np.diff(changed)).max() < 1.6 * np.abs(np.diff(plain)).max()


@pytest.mark.parametrize("name", ["default", "female", "male"])
def test_voiced_sound_has_no_faint_clicks(name):
    """Its treble is noise, whose kurtosis is 3. Steps too small to see make that 7 or more."""
    audio = Voice.load(name).synthesize("我们永远有缘，妈妈问你要五万元，我也没有那么忙")
    power = np.diff(samples_of(audio), 8) ** 2
    around = np.convolve(power, np.hanning(401) / 200, "same") + 1e4
    assert np.mean((power / around) ** 2) < 5


def test_volume_scales_and_never_clips(voice):
    plain, half, loud = (samples_of(voice.synthesize(SENTENCE, volume=v)) for v in (1, 0.5, 4))
    assert half.std() / plain.std() == pytest.approx(0.5, abs=0.01)
    assert loud.std() > 3 * plain.std()
    assert np.abs(loud).max() < 32700
    assert (np.sign(loud) * np.sign(plain) >= 0).all()


@pytest.mark.parametrize("rate", [8000, 11025, 22050, 44100, 48000])
def test_other_rates_agree_with_an_independent_resampler(voice, rate):
    plain, ours = (samples_of(voice.synthesize("今天天气很好", rate=r)) for r in (16000, rate))
    theirs = soxr.resample(plain, 16000, rate)
    assert len(ours) == pytest.approx(len(theirs), abs=2)
    count = min(len(ours), len(theirs))
    # The two differ in how they cut the last few hundred hertz.
    below = signal.firwin(401, 0.42 * min(rate, 16000), fs=rate)
    assert np.convolve(ours[:count] - theirs[:count], below).std() < 0.05 * theirs.std()


def test_raw_joins_hold_only_recorded_samples(voice):
    samples = samples_of(voice.synthesize("今天天气很好", join="raw"))
    assert samples.std() > 1000
    assert (samples[np.abs(samples) < 26000] % 8 == 0).all()  # GSM decodes to 13 bits
    assert 0 <= samples[0] < 1500


def test_raw_joins_refuse_to_change_speed(voice):
    with pytest.raises(OptionError, match="raw joins"):
        voice.synthesize("你好", join="raw", speed=2)


@pytest.mark.parametrize("name", ["default", "female", "male"])
@pytest.mark.parametrize("rate", [8000, 16000, 48000])
def test_no_peak_between_samples_passes_full_scale(name, rate):
    voice, text = Voice.load(name), "警告，道闸故障，请勿通行。四十七次，she sells six。"
    for volume in (1, 2, 4):
        samples = samples_of(voice.synthesize(text, volume=volume, rate=rate))
        assert np.abs(signal.resample(samples, 8 * len(samples))).max() < 32767, volume
