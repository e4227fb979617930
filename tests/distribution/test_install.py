import subprocess
import sys
import venv

import pytest
import soundfile
from support import SENTENCE


@pytest.fixture(scope="module")
def commands(wheel, tmp_path_factory):
    home = tmp_path_factory.mktemp("install") / "my 语音 env"
    venv.create(home, symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", home / "bin/python", "install", "--quiet"]
    subprocess.run([*pip, "--no-index", "--no-deps", "--no-compile", wheel], check=True)
    return home / "bin"


def test_speak_starts_from_a_path_with_a_space_and_through_a_link(commands, voice, tmp_path):
    (tmp_path / "speak").symlink_to(commands / "speak")
    for speak in (commands / "speak", tmp_path / "speak"):
        subprocess.run([speak, "-o", tmp_path / "a.wav", SENTENCE], check=True)
        samples, _ = soundfile.read(tmp_path / "a.wav", dtype="int16")
        assert samples.tobytes() == voice.synthesize(SENTENCE).pcm


def test_its_quick_exit_loses_neither_output_nor_status(commands, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    shown = subprocess.check_output([commands / "speak", "--show", "pinyin", "你好"])
    assert shown == b"ni2 hao3\n"
    failed = subprocess.run([commands / "speak", ""], capture_output=True)
    assert (failed.returncode, failed.stderr) == (1, b"speak: the text is empty\n")


@pytest.mark.parametrize("name", ["speak-server", "speak-wyoming", "sd_shengyun", "voicebuilder"])
def test_the_other_commands_start_there_too(commands, name):
    done = subprocess.run([commands / name, "--help"], capture_output=True, text=True, input="")
    assert done.returncode in (0, 1)
    assert "Traceback" not in done.stderr
    assert done.stdout or "extra" in done.stderr or "pip install" in done.stderr
