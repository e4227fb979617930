"""The samples are those that are pinned. If a change is meant to be heard, run `make reference`."""

import ctypes.util

import pytest

from reference_audio import HASHES, JOINS, VOICES, hashes


@pytest.mark.parametrize("join", JOINS)
@pytest.mark.parametrize("name", VOICES)
def test_the_samples_have_not_changed(name, join):
    if name != "default" and not ctypes.util.find_library("opus"):
        pytest.skip("needs libopus, since libsndfile's decoder gives other samples")
    rows = HASHES.read_text("utf-8").splitlines()
    assert hashes(name, join) == [row for row in rows if row.startswith(f"{name}\t{join}\t")]
