import subprocess
import sys

import pytest
from support import ROOT, SENTENCE, needs_zig, speak

from shengyun import ShengyunError
from shengyun.runtime.library import find_symbol

SPEAK_EVERY_WAY = f"""
import hashlib, shengyun
voice = shengyun.Voice.load()
changed = dict(speed=0.7, pitch=3, rate=22050)
for how in (dict(), changed, dict(join="raw"), dict(join="sinusoidal")):
    print(hashlib.sha256(voice.synthesize("{SENTENCE}他长得行不行？", **how).pcm).hexdigest())
"""


@needs_zig
def test_a_library_that_zig_links_gives_the_same_audio(tmp_path, monkeypatch):
    path = str(tmp_path / "kernels.bin")
    monkeypatch.setenv("CC", "none")
    subprocess.run([sys.executable, "-m", "shengyun.runtime.build", path], check=True)
    choice = f"from shengyun.runtime import library; library.PATH = {path!r}"
    by_zig = subprocess.check_output([sys.executable, "-c", choice + SPEAK_EVERY_WAY])
    assert by_zig == subprocess.check_output([sys.executable, "-c", SPEAK_EVERY_WAY])


def test_a_library_that_lacks_a_function_asks_to_be_built_again():
    with pytest.raises(ShengyunError, match=r"have no shengyun_absent; .*make install"):
        find_symbol("shengyun_absent")


def test_speaking_imports_nothing_heavy(tmp_path):
    done = speak(
        SENTENCE + "3.5元，WiFi", "-o", tmp_path / "a.wav", env={"PYTHONPROFILEIMPORTTIME": "1"}
    )
    imported = {line.split("|")[-1].strip() for line in done.stderr.decode().splitlines()}
    assert "shengyun.runtime.speech" in imported
    assert not imported & {"numpy", "numba", "scipy", "pypinyin", "jieba", "shengyun_builder"}


@pytest.mark.parametrize(
    ("text", "slow"),
    [(SENTENCE, "typing re enum argparse"), ("**第3条**：用zorblax付了$5。", "typing argparse")],
)
def test_speaking_loads_none_of_the_slow_standard_modules(tmp_path, text, slow):
    code = "import os, sys, shengyun_speak as s; os._exit = int; s.main(); print(*sys.modules)"
    command = [sys.executable, "-S", "-c", code, "-o", tmp_path / "a.wav", text]
    loaded = subprocess.check_output(command, cwd=ROOT / "engine", text=True).split()
    assert "shengyun.runtime.speech" in loaded
    assert not set(slow.split()) & set(loaded)
