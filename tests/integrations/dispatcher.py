"""Runs a private Speech Dispatcher, whose sound card writes to a file, and talks SSIP to it."""

import os
import shlex
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from integrations.servers import command

ENDINGS = ("END", "CANCELED", "PAUSED")


class Client:
    def __init__(self, folder):
        self.folder, self.events = folder, []
        self._socket = socket.socket(socket.AF_UNIX)
        self._socket.settimeout(60)
        self._socket.connect(str(folder / "socket"))
        self._lines = self._socket.makefile(encoding="utf-8")
        self.set(CLIENT_NAME="test:test:main", NOTIFICATION="all on", PRIORITY="message")

    def _read(self):
        """A reply's details, or None after an event. A mark's event is its name."""
        details = []
        while (line := self._lines.readline().rstrip("\n"))[3] == "-":
            details.append(line[4:])
        if line[0] != "7":
            assert line[0] == "2", line
            return details
        self.events.append(details[2] if line.startswith("700") else line[4:])
        return None

    def ask(self, line):
        self._socket.sendall(f"{line}\r\n".encode())
        while (details := self._read()) is None:
            pass
        return details

    def set(self, **settings):
        for name, value in settings.items():
            self.ask(f"SET self {name.upper()} {value}")

    def send(self, text, kind="SPEAK"):
        self.events.clear()
        if kind == "SPEAK":
            self.ask("SPEAK")
            lines = ("." * line.startswith(".") + line for line in text.split("\n"))
            self.ask("\r\n".join([*lines, "."]))
        else:
            self.ask(f"{kind} {text}")

    def wait_for(self, *events):
        while not set(events) & set(self.events):
            self._read()

    def say(self, text, kind="SPEAK"):
        """What was played."""
        with (self.folder / "heard").open("ab+") as heard:
            self.send(text, kind)
            self.wait_for(*ENDINGS)
            return heard.read()


def _script(path, line):
    path.write_text(f"#!/bin/sh\n{line}\n")
    path.chmod(0o755)


@contextmanager
def dispatching(settings="", module_settings="", env=(), device=None):
    """Yields the folder for a Client. `device` is the `strict_device`, which holds nothing back."""
    with tempfile.TemporaryDirectory() as name:  # short enough for a socket's path
        folder = Path(name)
        card = f'type file slave.pcm null file "{folder}/heard"'
        (folder / ".asoundrc").write_text(device or f"pcm.!default {{ {card} }}")
        _script(folder / "sd_shengyun", f'exec {shlex.join(command("speechd"))} "$@"')
        (folder / "shengyun.conf").write_text(module_settings, "utf-8")
        module = f'"{folder}/sd_shengyun" "{folder}/shengyun.conf"'
        lines = [
            'AudioOutputMethod "alsa"',
            "DefaultVolume 100",  # as the dispatcher's own file has it
            f'AddModule "shengyun" {module}',
        ]
        (folder / "speechd.conf").write_text("\n".join([*lines, settings, ""]))
        env = {"HOME": name, "XDG_RUNTIME_DIR": name, "LANG": "C.UTF-8", **dict(env)}
        env["PATH"] = os.environ["PATH"]
        env |= {"TAPE": f"{name}/heard", "RATE": "16000", "CHANNELS": "1", "FORMAT": "S16_LE"}
        words = ["speech-dispatcher", "-s", "-t0", f"-C{name}", f"-S{name}/socket", f"-L{name}"]
        with subprocess.Popen(words, env=env, cwd=name) as dispatcher:
            try:
                while not (folder / "socket").exists() and dispatcher.poll() is None:
                    time.sleep(0.05)
                yield folder
            finally:
                dispatcher.terminate()
                with suppress(subprocess.TimeoutExpired):  # it waits for a card that is blocked
                    dispatcher.wait(5)
                dispatcher.kill()
