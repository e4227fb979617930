"""A distilled voice has the `default` voice's melody and pace, at its own pitch."""

import numpy as np
import pytest

from shengyun.core.formats.voice.layout import POINTS
from shengyun_builder.bridge import columns
from shengyun_builder.common.context_rows import is_vowel
from shengyun_builder.options import Options
from shengyun_builder.pipeline import plan
from shengyun_builder.train.templates import predict_targets


def targets(material, phones, **options):
    """Gives the targets of the corpus's phones, the pitch of its finals, and the settings."""
    blueprint, _ = plan(material._replace(phones=phones), Options(**options))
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
        targets(material, phones, distilled=True) for phones in (material.phones, dull)
    )
    assert np.allclose(pitch, usual_pitch - 5, atol=0.3)
    assert found[:, POINTS + 1].sum() == pytest.approx(usual[:, POINTS + 1].sum(), rel=0.02)


def test_a_voice_from_recordings_stays_nearer_to_the_speaker(material, dull):
    (_, standard, exact), (_, own, loose) = (
        targets(material, dull, distilled=flag) for flag in (True, False)
    )
    assert own.std() < 0.8 * standard.std()
    for tolerance in (columns.PITCH_TOLERANCE, columns.DURATION_TOLERANCE):
        assert loose[tolerance] > exact[tolerance]
    assert exact[columns.PARTNER_WEIGHT] > loose[columns.PARTNER_WEIGHT]
