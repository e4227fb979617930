"""A steady vowel of known pitch and length goes through the grain kernels alone."""

from array import array

import numpy as np
import pytest
from scipy.signal import lfilter
from support import pitch_track, semitones

from shengyun.codec.plan import GUARD
from shengyun.core.phones import PHONE_ID, TRAITS
from shengyun.old_native import call, zeros
from shengyun.synthesis import scratch
from shengyun.voice import layout

PERIOD, PERIODS = 80, 60


def vowel():
    pulses = np.zeros(2 * GUARD + PERIOD * PERIODS)
    pulses[::PERIOD] = 3000
    return lfilter([1], [1, -1.8 * np.cos(2 * np.pi * 700 / 16000), 0.81], pulses).round()


def resynthesise(kernel, shift, grain_count):
    unit = zeros("B", layout.UNIT_WIDTH)
    unit[layout.UNIT_PHONE], unit[layout.MARK_COUNT] = PHONE_ID["a"], PERIODS
    changes = array("f", [shift] * scratch.CURVE + [0] * scratch.CURVE + [grain_count])
    source, grains = (
        array("h", vowel().astype(int)),
        zeros("i", (grain_count + 2) * scratch.GRAIN_WIDTH),
    )
    pieces = array("i", [0, 0, 0, PERIODS, GUARD])
    tables = (pieces, array("B", TRAITS), unit, array("B", [PERIOD] * PERIODS))
    work = zeros("f", scratch.WORK)
    length = call("lay_grains", *tables, source, changes, work, grains, zeros("i", 2))
    output = zeros("f", length + scratch.SPARE)
    envelopes = [zeros("f", (grain_count + 2) * scratch.ENVELOPE)] * (kernel == "add_sinusoids")
    call(kernel, source, grains, *envelopes, work, output)
    return np.array(output[:length])


def test_an_unchanged_unit_comes_out_untouched():
    output = resynthesise("overlap_add", 0, PERIODS)[80:-PERIOD]
    assert np.allclose(output, vowel()[GUARD:][: len(output)], atol=5)  # of 6,000


@pytest.mark.parametrize("kernel", ["overlap_add", "add_sinusoids"])
@pytest.mark.parametrize(("shift", "grains"), [(-6, 30), (-2, 60), (0, 120), (3, 60), (6, 170)])
def test_pitch_and_length_change_but_the_formant_stays(kernel, shift, grains):
    output = resynthesise(kernel, shift, grains)
    assert semitones(np.median(pitch_track(output)), 200) == pytest.approx(shift, abs=0.2)
    assert len(output) - 80 == pytest.approx(grains * PERIOD / 2 ** (shift / 12), abs=2)
    strongest = np.abs(np.fft.rfft(output)).argmax() * 16000 / len(output)
    assert strongest == pytest.approx(700, abs=200 * 2 ** (shift / 12))  # the harmonic beside it


def test_the_post_filter_removes_noise_between_harmonics():
    clean = vowel()
    noisy = array("f", clean + np.random.default_rng(0).normal(0, 0.2 * clean.std(), len(clean)))
    grains = np.zeros((len(clean) // PERIOD, scratch.GRAIN_WIDTH), int)
    grains[:, scratch.TIME], grains[:, scratch.FLAGS] = (
        np.arange(len(grains)) * PERIOD,
        scratch.SONORANT,
    )
    settings, output = zeros("f", layout.SETTING_COUNT), noisy[:]
    settings[layout.COMB] = 0.5
    call("comb", noisy, array("i", grains.ravel()), settings, zeros("f", scratch.WORK), output)
    assert 20 * np.log10((noisy - clean).std() / (output - clean).std()) > 3


def test_blending_spreads_a_change_of_spectrum_over_several_periods():
    one, other = vowel(), np.roll(vowel(), 9) / 2
    source, join = array("h", np.append(one, other).astype(int)), 20
    grains = np.zeros((2 * join, scratch.GRAIN_WIDTH), int)
    grains[:, scratch.TIME] = np.arange(2 * join) * PERIOD
    grains[:, scratch.SOURCE] = GUARD + grains[:, scratch.TIME]
    grains[join:, scratch.SOURCE] += len(one)
    grains[:, [scratch.PERIOD, scratch.GAIN]] = PERIOD, scratch.UNIT_GAIN
    grains[1:-1, scratch.FLAGS] = scratch.SONORANT
    grains[join, scratch.FLAGS] |= scratch.JOINS
    settings, output = zeros("f", layout.SETTING_COUNT), zeros("f", 2 * join * PERIOD)
    settings[layout.BLEND], work = 0.025, zeros("f", scratch.WORK)

    def largest_change():
        return np.diff(np.reshape(output, (-1, PERIOD))[2:-2], axis=0).std(axis=1).max()

    call("overlap_add", source, array("i", grains.ravel()), work, output)
    abrupt = largest_change()
    call("blend_joins", source, array("i", grains.ravel()), settings, 16000, work, output)
    assert largest_change() < 0.25 * abrupt
