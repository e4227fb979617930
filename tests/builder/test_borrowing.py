"""Voiceless initials are borrowed from a bundled voice where the speaker's own are unclear."""

import numpy as np
import pytest
from scipy import signal

from shengyun.core.phonology.phones import PHONE_ID
from shengyun_builder.analysis.store import fetch
from shengyun_builder.borrow.grafting import Speech, graft, match_loan
from shengyun_builder.borrow.lender import initials_of, is_voiceless_initial, lend
from shengyun_builder.bridge.columns import PHONE
from shengyun_builder.common.context_rows import context_rows, is_vowel
from shengyun_builder.units.restore import plan_restoration

VOICELESS = "b p f d t g k h j q x zh ch sh z c s".split()


def decibels(samples):
    return 10 * np.log10(np.mean(np.square(samples, dtype=float)) + 1e-9)


def speech_of(aligned):
    phones = np.concatenate([context_rows(p)[:, PHONE] for p in aligned.utterance.phrases])
    return Speech(fetch(aligned.utterance.analysis, "samples")[0] * 1.0, phones, aligned.bounds)


def smeared(speech, chance):
    """Each voiceless initial becomes plain noise, as in a loud echo."""
    samples = speech.samples.copy()
    for start, end in speech.bounds[speech.initials()]:
        samples[start:end] = chance.normal(0, 500, end - start)
    return speech._replace(samples=samples)


@pytest.mark.parametrize("voice", ["female", "male"])
def test_each_voiceless_initial_can_be_lent_at_any_length_with_no_voice_in_it(voice):
    chance, lender = np.random.default_rng(0), initials_of(voice)
    assert set(lender) == {PHONE_ID[name] for name in VOICELESS}
    for initials in lender.values():
        for length in (320, *chance.integers(320, 9000, 5)):
            sound = lend(initials, PHONE_ID["a"], length, chance)
            hertz, power = signal.periodogram(sound, 16000)
            assert len(sound) == length and power[hertz < 250].sum() < 0.02 * power.sum()


def test_a_clear_speaker_is_left_alone(material):
    assert not any(plan_restoration(material.corpus, material.room, True, True, False))


def test_unclear_initials_are_borrowed_at_the_speakers_level_and_no_vowel_is(material):
    chance = np.random.default_rng(0)
    recordings = [smeared(speech_of(aligned), chance) for aligned in material.corpus[:12]]
    loan, counts, changes = match_loan(recordings, 220, None), np.zeros(2), []
    assert (loan.voice, match_loan(recordings, 110, None).voice) == ("female", "male")
    for speech, aligned in zip(recordings, material.corpus, strict=False):
        samples, taken = graft(speech, loan)
        assert is_voiceless_initial(speech.phones[taken]).all()
        counts += len(taken), len(speech.initials())
        changes += [samples[start:end] for start, end in speech.bounds[taken]]
        rows = np.vstack([context_rows(phrase) for phrase in aligned.utterance.phrases])
        for start, end in speech.bounds[is_vowel(rows)]:
            inside = slice(start + 40, end - 40)  # The filter rings for two milliseconds.
            assert np.allclose(samples[inside], speech.samples[inside], atol=0.5)
    assert counts[0] > 0.6 * counts[1]
    assert abs(decibels(np.concatenate(changes)) - decibels(500)) < 6
