import subprocess
import sys
import venv

import pytest
import soundfile
from support import SENTENCE

from shengyun import ShengyunError
from shengyun.runtime import library
from tools.release.build_hook import platform_tag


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


def test_numbas_own_setting_changes_nothing(commands, monkeypatch):
    monkeypatch.setenv("NUMBA_BOUNDSCHECK", "1")
    assert subprocess.check_output([commands / "speak", "--show=pinyin", "好"]) == b"hao3\n"


def test_a_library_that_does_not_load_is_named_with_the_cause(monkeypatch, tmp_path):
    (tmp_path / "kernels.bin").write_bytes(b"not a library" * 9)
    monkeypatch.delenv("SHENGYUN_JIT", raising=False)
    monkeypatch.setattr(library, "PATH", str(tmp_path / "kernels.bin"))
    with pytest.raises(ShengyunError, match=r"cannot be loaded: .*kernels\.bin"):
        library.compiled_library()


def test_a_macos_wheel_has_a_tag_that_pip_accepts():
    assert platform_tag("macosx-10.9-universal2", "14.5", "arm64") == "macosx_14_0_arm64"
    assert platform_tag("macosx-10.9-x86_64", "10.15.7", "x86_64") == "macosx_10_15_x86_64"
    assert platform_tag("linux-aarch64", "", "aarch64") == "linux_aarch64"
