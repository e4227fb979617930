"""The samples are those that are pinned. If a change is meant to be heard, run `make reference`."""

import ctypes
import platform

import pytest

from shengyun.runtime.packs.opus import libopus
from tools.evaluate.reference_audio import HASHES, JOINS, VOICES, hashes


def opus_build():
    if library := libopus():
        library.opus_get_version_string.restype = ctypes.c_char_p
        return library.opus_get_version_string(), platform.machine()


@pytest.mark.parametrize("join", JOINS)
@pytest.mark.parametrize("name", VOICES)
def test_the_samples_have_not_changed(name, join):
    if name != "default" and opus_build() != (b"libopus 1.3.1", "x86_64"):
        pytest.skip("needs libopus 1.3.1 on x86-64, since other decoders round differently")
    rows = HASHES.read_text("utf-8").splitlines()
    assert hashes(name, join) == [row for row in rows if row.startswith(f"{name}\t{join}\t")]
