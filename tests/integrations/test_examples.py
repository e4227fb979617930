import subprocess
import sys

import soundfile
from support import ROOT


def run(name, *words, stdin=b""):
    command = [sys.executable, ROOT / "examples" / name, *words]
    return subprocess.run(command, input=stdin, capture_output=True, check=True)


def test_talking_clock(voice, tmp_path):
    text = run("talking_clock.py", tmp_path / "a.wav").stdout.decode()
    assert (
        soundfile.read(tmp_path / "a.wav", dtype="int16")[0].tobytes() == voice.synthesize(text).pcm
    )


def test_payments(voice):
    done = run("payments.py", stdin=b"36.5\nabc\n")
    assert done.stdout == voice.synthesize("收款36.50元。", volume=1.5).pcm
    assert b"abc" in done.stderr


def test_chat_stream(tmp_path):
    assert "23.5℃" in run("chat_stream.py", tmp_path / "a.wav").stdout.decode()
    assert 3 < soundfile.info(tmp_path / "a.wav").duration < 9
