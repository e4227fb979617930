"""A speaker who slurs gets the `default` voice's melody and pace, at its own pitch."""

import numpy as np
import pytest

from shengyun.core.formats.voice.layout import POINTS
from shengyun_builder.bridge import columns
from shengyun_builder.common.context_rows import is_vowel
from shengyun_builder.corpus import open_corpus
from shengyun_builder.options import Options
from shengyun_builder.pipeline import plan
from shengyun_builder.train.templates import predict_targets
from shengyun_builder.units import restore
from shengyun_builder.units.material import gather_material


def targets(material, phones, slurs, **options):
    """Gives the targets of the corpus's phones, the pitch of its finals, and the settings."""
    material = material._replace(phones=phones, takes_default_prosody=slurs)
    blueprint, _ = plan(material, Options(**options))
    found = predict_targets(phones["context"], blueprint.templates, *blueprint.durations)
    return found, found[is_vowel(phones["context"]), :POINTS], blueprint.settings


@pytest.fixture(scope="module")
def dull(material):
    """The speaker is five semitones lower, has a third of the range, and is a fifth quicker."""
    phones = material.phones.copy()
    register = phones["contour"][is_vowel(phones["context"])].mean()
    phones["contour"] = register - 5 + (phones["contour"] - register) / 3
    phones["span"] = phones["span"] * 0.8
    return phones


def test_a_flat_and_hurried_speaker_gets_the_standard_tones_and_pace(material, dull):
    (usual, usual_pitch, _), (found, pitch, _) = (
        targets(material, phones, True) for phones in (material.phones, dull)
    )
    assert np.allclose(pitch, usual_pitch - 5, atol=0.3)
    assert found[:, POINTS + 1].sum() == pytest.approx(usual[:, POINTS + 1].sum(), rel=0.02)


def test_any_other_voice_stays_nearer_to_the_speaker(material, dull):
    (_, standard, exact), (_, own, loose) = (
        targets(material, dull, flag) for flag in (True, False)
    )
    assert own.std() < 0.8 * standard.std()
    for tolerance in (columns.PITCH_TOLERANCE, columns.DURATION_TOLERANCE):
        assert loose[tolerance] > exact[tolerance]
    assert exact[columns.PARTNER_WEIGHT] > loose[columns.PARTNER_WEIGHT]


def test_raw_durations_are_always_the_speakers_own(material, dull):
    usual, raw = (targets(material, dull, True, durations=name)[0] for name in ("z-score", "raw"))
    assert raw[:, POINTS + 1].sum() < 0.95 * usual[:, POINTS + 1].sum()


def test_only_slurred_speech_is_changed_and_only_if_cleaning_is_allowed(corpus, cache, monkeypatch):
    def changes(**flags):
        material = gather_material(open_corpus(corpus), cache, **flags)
        return material.takes_default_prosody, material.restoration.articulation is not None

    assert changes(clean=True) == (False, False)
    monkeypatch.setattr(restore, "SLURRED", -1)
    assert changes(clean=True) == (True, True)
    assert changes(clean=False) == (False, False)
