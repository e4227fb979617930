"""Voiceless initials are borrowed from a bundled voice where the speaker's own are unclear."""

import numpy as np
import pytest
from scipy import signal
from support import samples_of

from shengyun import Voice
from shengyun.core.phonology.phones import PHONE_ID, PHONES, parse
from shengyun.runtime.packs.pack import Pack
from shengyun_builder.analysis.spectra import fbank
from shengyun_builder.analysis.store import fetch
from shengyun_builder.borrow.grafting import Speech, graft, match_loan
from shengyun_builder.borrow.lender import initials_of, is_voiceless_initial, lend
from shengyun_builder.bridge.columns import PHONE
from shengyun_builder.common.context_rows import context_rows, is_vowel, phones_of
from shengyun_builder.corpus import open_corpus
from shengyun_builder.options import Options
from shengyun_builder.pipeline import build
from shengyun_builder.recognize.network import THIRDS, hear
from shengyun_builder.report.page import describe_build
from shengyun_builder.report.summary import stand_ins
from shengyun_builder.units.material import gather_material
from shengyun_builder.units.restore import plan_restoration

VOICELESS = "b p f d t g k h j q x zh ch sh z c s".split()


def decibels(samples):
    return 10 * np.log10(np.mean(np.square(samples, dtype=float)) + 1e-9)


def speech_of(aligned):
    phones = phones_of(aligned.utterance.phrases)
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


def test_an_initial_that_the_corpus_lacks_is_borrowed(corpus, cache):
    whole, lacking = open_corpus(corpus), ("p", "c")
    kept = [
        recording
        for recording in whole.recordings
        if not any(PHONES[parse(syllable)[0]] in lacking for syllable in recording.pinyin.split())
    ]
    material = gather_material(whole._replace(recordings=kept), cache, borrow=True)
    built = build(material, Options(), cache)
    pack, facts = Pack(memoryview(built.pack)), describe_build(material, built)
    assert not stand_ins(pack).keys() & lacking and "borrowed" in pack.about["credit"]
    assert facts["recordings"] == f"{len(kept)} used, 0 skipped"
    borrowed = material.phones["context"][material.borrowed(), PHONE]
    assert {PHONES[phone] for phone in borrowed} == set(lacking)
    plain = build(gather_material(whole._replace(recordings=kept), cache), Options(), cache)
    for initial, text in (("p", "他跑步，他陪你，她漂亮，铺平"), ("c", "他猜错，她从此，擦彩")):
        fits = [fit_of(initial, text, pack) for pack in (plain.pack, built.pack)]
        assert fits[1] > fits[0] + 1


def fit_of(initial, text, pack):
    """Tells how well the acoustic model hears an initial, in its 30 best frames."""
    heard = hear(fbank(samples_of(Voice(Pack(memoryview(pack))).synthesize(text)) * 1.0))
    return np.sort(heard.reshape(len(heard), -1, THIRDS)[:, PHONE_ID[initial]].max(axis=1))[
        -30:
    ].mean()
