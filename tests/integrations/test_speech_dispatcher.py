"""Runs a private Speech Dispatcher, whose player writes to a file."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest
from support import ROOT

pytestmark = pytest.mark.skipif(not shutil.which("spd-say"), reason="needs speech-dispatcher")


@pytest.fixture(scope="module")
def say():
    with tempfile.TemporaryDirectory() as name:  # short enough for a socket's path
        folder = Path(name)
        (folder / ".asoundrc").write_text("pcm.!default { type null }")
        (folder / "aplay").write_text(f"#!/bin/sh\ncat >>{folder}/heard.wav\n")
        (folder / "aplay").chmod(0o755)
        module = f'"shengyun" "sd_generic" "{ROOT}/integrations/shengyun-generic.conf"'
        (folder / "speechd.conf").write_text(f'AudioOutputMethod "alsa"\nAddModule {module}\n')
        path = os.pathsep.join([name, str(Path(sys.executable).parent), os.environ["PATH"]])
        env = {"HOME": name, "XDG_RUNTIME_DIR": name, "PATH": path, "LANG": "C.UTF-8"}
        env["SPEECHD_ADDRESS"] = f"unix_socket:{folder}/socket"

        def say(text, *options):
            (folder / "heard.wav").write_bytes(b"")
            command = ["spd-say", "--wait", "-o", "shengyun", *options, "--", text]
            subprocess.run(command, env=env, check=True, timeout=120)
            assert not (folder / "run").exists()
            return (folder / "heard.wav").read_bytes()[44:]

        command = [
            "speech-dispatcher",
            "-s",
            "-t",
            "0",
            "-C",
            name,
            "-S",
            folder / "socket",
            "-L",
            name,
        ]
        with subprocess.Popen(command, env=env, cwd=name) as dispatcher:
            try:
                while not (folder / "socket").exists() and dispatcher.poll() is None:
                    time.sleep(0.05)
                yield say
            finally:
                dispatcher.terminate()


@pytest.mark.parametrize("language", [["-l", "zh"], ["-l", "zh-CN"], []])
def test_chinese_arrives_whole(say, voice, language):
    text = "你好，一共3.5元. 谢谢"
    assert say(text, *language) == voice.synthesize(text).pcm


def test_rate_and_pitch(say, voice):
    assert say("你好", "-r", "50", "-p", "-50") == voice.synthesize("你好", speed=2, pitch=-3).pcm


@pytest.mark.parametrize(
    "text", ["好'; touch run; '", "好$(touch run)`touch run`", "--version 好", "好 $RATE %s"]
)
def test_text_stays_text(say, voice, text):
    assert say(text, "-l", "zh") == voice.synthesize(text).pcm
