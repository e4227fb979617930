import os
import subprocess
import sys

import pytest
from support import HAS_LINKER, ROOT, SENTENCE, speak

from shengyun.runtime import library as native

needs_library = pytest.mark.skipif(not native.compiled_library(), reason="no compiled kernels")
SPEAK_EVERY_WAY = f"""
import hashlib, shengyun
voice = shengyun.Voice.load()
changed = dict(speed=0.7, pitch=3, rate=22050)
for how in (dict(), changed, dict(join="raw"), dict(join="sinusoidal")):
    print(hashlib.sha256(voice.synthesize("{SENTENCE}他长得行不行？", **how).pcm).hexdigest())
"""


@pytest.mark.skipif(not HAS_LINKER, reason="needs a C compiler")
@pytest.mark.skipif(os.environ.get("SHENGYUN_JIT") == "1", reason="the JIT was asked for")
def test_where_there_is_a_linker_the_kernels_are_compiled():
    assert native.compiled_library(), "run make install"


@needs_library
def test_the_jit_gives_the_same_audio_and_says_that_it_runs(monkeypatch):
    command = [sys.executable, "-c", SPEAK_EVERY_WAY]
    compiled = subprocess.check_output(command)
    assert b"ahead of time" in speak("--version").stdout
    monkeypatch.setenv("SHENGYUN_JIT", "1")
    assert subprocess.check_output(command) == compiled
    assert b"JIT" in speak("--version").stdout


@needs_library
def test_speaking_imports_nothing_heavy(tmp_path):
    done = speak(
        SENTENCE + "3.5元，WiFi", "-o", tmp_path / "a.wav", env={"PYTHONPROFILEIMPORTTIME": "1"}
    )
    imported = {line.split("|")[-1].strip() for line in done.stderr.decode().splitlines()}
    assert "shengyun.runtime.speech" in imported
    assert not imported & {"numpy", "numba", "scipy", "pypinyin", "jieba", "shengyun_builder"}


@needs_library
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


def test_with_neither_library_nor_numba_it_says_so(tmp_path):
    (tmp_path / "numba.py").write_text("raise ImportError('no numba')")
    done = speak(
        "好",
        "--stdout",
        env={"SHENGYUN_JIT": "1", "PYTHONPATH": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path)},
    )
    assert done.stderr == b"speak: the kernels are not compiled, and Numba cannot run: no numba\n"
