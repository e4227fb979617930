"""Blurred vowels are filtered towards the speaker's own clear ones."""

import numpy as np
import pytest
from scipy import signal

from shengyun.core.phonology.phones import PHONE_ID
from shengyun_builder.analysis.spectra import HOP, fbank
from shengyun_builder.analysis.store import fetch
from shengyun_builder.common.context_rows import phones_of
from shengyun_builder.units.articulation import articulate, learn_articulation
from shengyun_builder.units.restore import is_slurred


@pytest.fixture(scope="module")
def blurred(material):
    """Each recording has a resonance of its own, as it would from another place in a room."""
    chance, recordings = np.random.default_rng(0), []
    for aligned in material.corpus[:40]:
        samples = fetch(aligned.utterance.analysis, "samples")[0].astype(float)
        resonance = signal.iirpeak(chance.uniform(400, 4000), 2, 16000)
        recordings.append((samples + 2 * signal.lfilter(*resonance, samples), aligned))
    return recordings


def separation(recordings):
    """Gives the distance between two vowels' average spectra, over the scatter within each."""
    spectra = {PHONE_ID["a"]: [], PHONE_ID["i"]: []}
    for samples, aligned in recordings:
        phones = phones_of(aligned.utterance.phrases)
        for phone, middle in zip(
            phones, fbank(samples)[aligned.bounds.sum(1) // (2 * HOP)], strict=True
        ):
            spectra.get(phone, []).append(middle - middle.mean())
    first, second = map(np.array, spectra.values())
    return np.sum((first.mean(0) - second.mean(0)) ** 2) / np.sum(first.var(0) + second.var(0))


def test_vowels_become_more_distinct_and_keep_their_level(blurred):
    model = learn_articulation(blurred)
    cleared = [(articulate(samples, aligned, model), aligned) for samples, aligned in blurred]
    assert separation(cleared) > 1.15 * separation(blurred)
    for (before, _), (after, _) in zip(blurred, cleared, strict=True):
        assert len(after) == len(before) and after.std() == pytest.approx(before.std(), rel=0.05)


def test_a_speaker_slurs_if_the_finals_are_often_like_others(material):
    phones, chance = np.tile(material.phones, 3), np.random.default_rng(0)
    assert not is_slurred(phones)
    others = chance.permutation(phones["fbank"])
    phones["fbank"] = (phones["fbank"] + others) / 2
    assert is_slurred(phones)
