import os
import struct
import subprocess
import sys
from pathlib import Path

import pytest
from support import pitch_track, samples_of

from shengyun import PackError, Voice
from shengyun.voice import layout
from shengyun.voice.locate import find_voice


@pytest.fixture(scope="module")
def good():
    return Path(find_voice(None)).read_bytes()


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda good: b"", "not a voice pack"),
        (lambda good: b"RIFF" + good[4:], "not a voice pack"),
        (lambda good: good[:5], "truncated"),
        (lambda good: good[:-1], "truncated"),
        (lambda good: good + b"x", "damaged"),
        (lambda good: good[:-1] + bytes([good[-1] ^ 1]), "checksum"),
        (lambda good: good[:8] + struct.pack("<I", 99) + good[12:], "version 99"),
    ],
)
def test_a_bad_pack_is_refused_by_cause(tmp_path, good, damage, cause):
    (tmp_path / "a.voice").write_bytes(damage(good))
    with pytest.raises(PackError, match=cause):
        Voice.load(tmp_path / "a.voice")


def test_voices_are_found_by_name(tmp_path, monkeypatch, good):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    with pytest.raises(PackError, match="installed: default"):
        Voice.load("mine")
    (tmp_path / "shengyun/voices").mkdir(parents=True)
    (tmp_path / "shengyun/voices/mine.voice").write_bytes(good)
    assert Voice.load("mine").synthesize("好").duration > 0.2


def test_format_version_1_keeps_its_shape():
    """Stored packs depend on these. A change needs a new version, and a reader for this one."""
    assert layout.VERSION == 1
    assert list(layout.SECTIONS.values()) == [1, 92, 37920, 488, 24, 2928, 24, 45, 12, 1, 1]


def test_no_damage_crashes_or_hangs_the_kernels():
    """In a process of its own, where a stray write stops that and not the test run."""
    command = [sys.executable, str(Path(__file__).with_name("damage_packs.py"))]
    done = subprocess.run(
        command, capture_output=True, timeout=300, env={**os.environ, "PYTHONMALLOC": "debug"}
    )
    assert done.returncode == 0, done.stderr.decode()
    refused, spoken = map(int, done.stdout.split())
    assert refused > 200
    assert spoken > 100


def test_a_stored_version_1_pack_still_speaks():
    """The file is never rebuilt: it stands for the packs that users have."""
    voice = Voice.load(Path(__file__).with_name("version1.voice"))
    assert (voice.name, voice.licence) == ("旧", "Apache-2.0")
    track = pitch_track(samples_of(voice.synthesize("你好")))
    assert len(track) > 30
    assert track.max() > 1.3 * track.min()
