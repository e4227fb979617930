"""Measures `speak-server` and, under the real dispatcher, `sd_shengyun`; see docs/server.md."""

import http.client
import os
import select
import shutil
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from shengyun.runtime.packs.locate import installed_voices
from shengyun.runtime.resources import data_path
from tools import ROOT

BIN = Path(sys.executable).parent
CARD = ROOT / "tests/cli/strict_device.c"
LINES = Path(data_path("script", "sentences.txt")).read_text("utf-8").splitlines()
BOOK = "".join(LINES)[:10_000]
CLIENTS, MESSAGES = 50, 30
ROUNDS = {"pcm": (25, 25, 100), "mp3": (10, 10, 40)}  # characters for each client
KEYS = "qwertyuiop0123456789"
PATIENCE = 120  # seconds


def _spread(seconds: list[float]) -> str:
    median, high = statistics.median(seconds), statistics.quantiles(seconds, n=20)[-1]
    return f"median {1e3 * median:.1f} ms, 95% within {1e3 * high:.1f} ms"


@contextmanager
def _running(command: list[str], **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def _megabytes(pid: int) -> float:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 1e6


def _cpu_seconds(pid: int) -> float:
    threads = Path(f"/proc/{pid}/task").glob("*/schedstat")
    return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


def _fetch(port: int, text: str, kind: str, whole: bool = True) -> tuple[int, float]:
    """The status, and the seconds until the body began."""
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=PATIENCE)) as connection:
        form = urlencode({"text": text, "format": kind})
        start = time.perf_counter()
        connection.request("POST", "/speak", form)
        reply = connection.getresponse()
        reply.read(1)
        waited = time.perf_counter() - start
        while whole and reply.read(1 << 16):
            pass
        return reply.status, waited


def _crowd(port: int, pid: int, kind: str, length: int) -> float:
    """The server's greatest resident memory while every client fetches a text at once."""
    with ThreadPoolExecutor(CLIENTS) as pool:
        texts = (BOOK[100 * number :][:length] for number in range(CLIENTS))
        replies, peak = [pool.submit(_fetch, port, text, kind) for text in texts], 0.0
        while wait(replies, 0.02).not_done:
            peak = max(peak, _megabytes(pid))
    if {reply.result()[0] for reply in replies} != {200}:
        raise SystemExit("a client was refused")
    return peak


def _web() -> None:
    with _running([str(BIN / "speak-server"), "--port=0"], stderr=subprocess.PIPE) as server:
        assert server.stderr
        port, pid = int(server.stderr.readline().rpartition(b":")[2]), server.pid
        print(f"speak-server, idle: {_megabytes(pid):.0f} MB")
        for kind, lengths in ROUNDS.items():
            waits = [_fetch(port, line, kind)[1] for line in LINES[:MESSAGES]]
            print(f"  {kind}, first byte: {_spread(waits)}")
            for length in lengths:
                peak = _crowd(port, pid, kind, length)
                print(f"  {kind}, {CLIENTS} clients of {length} characters: {peak:.0f} MB at most")
        refusals = [_fetch(port, BOOK + "好", "pcm")[1] for _ in range(20)]
        print(f"  too long, refused: {_spread(refusals)}")
        for whole in (True, False):
            start = _cpu_seconds(pid)
            _fetch(port, BOOK, "pcm", whole)
            time.sleep(2)
            used = _cpu_seconds(pid) - start
            print(f"  {len(BOOK):,} characters, {'read' if whole else 'left'}: {used:.2f} CPU s")


class Listener:
    """A dispatcher's client, and its sound card: a pipe that takes samples as fast as they come."""

    def __init__(self, folder: Path) -> None:
        self._card = os.open(folder / "card", os.O_RDWR | os.O_NONBLOCK)
        self._socket = socket.socket(socket.AF_UNIX)
        self._socket.connect(str(folder / "socket"))

    def send(self, lines: str, until: bytes) -> tuple[float, float]:
        """The seconds until the first sample, and until the reply `until`."""
        start, first, replies = time.perf_counter(), 0.0, b""
        self._socket.sendall(f"{lines}\r\n".encode())
        while until not in replies:
            ready = select.select([self._card, self._socket.fileno()], [], [], PATIENCE)[0]
            if not ready:
                raise SystemExit("the dispatcher does not answer")
            if self._card in ready:
                first = first or time.perf_counter() - start
                os.read(self._card, 1 << 16)
            else:
                replies += self._socket.recv(4096)
        ended = time.perf_counter() - start
        with suppress(BlockingIOError):
            os.read(self._card, 1 << 16)
        return first, ended

    def speak(self, text: str, until: bytes = b"702 END") -> float:
        self.send("SPEAK", b"230 OK")
        return self.send(f"{text}\r\n.", until)[0]


def _dispatcher(folder: Path) -> None:
    os.mkfifo(folder / "card")
    # ALSA's own file device would hold back the first seconds.
    plugin = folder / "card.so"
    subprocess.run(["cc", CARD, "-o", plugin, "-shared", "-fPIC", "-DPIC", "-lasound"], check=True)
    card = f'pcm_type.strict {{ lib "{plugin}" }}\npcm.!default {{ type strict }}'
    (folder / ".asoundrc").write_text(card)
    module = f'AddModule "shengyun" "{BIN}/sd_shengyun" "shengyun.conf"'
    (folder / "speechd.conf").write_text(f'AudioOutputMethod "alsa"\nLogLevel 0\n{module}\n')
    command = ["speech-dispatcher", "-s", "-t", "0", "-C", str(folder), "-S", f"{folder}/socket"]
    env = {**os.environ, "HOME": str(folder), "XDG_RUNTIME_DIR": str(folder)}
    env |= {"TAPE": f"{folder}/card", "RATE": "16000", "CHANNELS": "1", "FORMAT": "S16_LE"}
    print(subprocess.check_output([command[0], "--version"], text=True).splitlines()[0])
    with _running(command, env=env, cwd=folder, stdout=subprocess.DEVNULL) as dispatcher:
        while not (folder / "socket").exists() and dispatcher.poll() is None:
            time.sleep(0.05)
        listener = Listener(folder)
        for setting in ("NOTIFICATION all on", "LANGUAGE zh-CN"):
            listener.send(f"SET self {setting}", b" OK")
        for name in installed_voices():
            listener.send(f"SET self SYNTHESIS_VOICE {name}", b" OK")
            keys = [listener.send(f"KEY {key}", b"702 END")[0] for key in KEYS]
            print(f"  {name}, key to audio: {_spread(keys)}")
            waits = [listener.speak(line) for line in LINES[:MESSAGES]]
            print(f"  {name}, sentence to audio: {_spread(waits)}")
            stops = []
            for _ in range(20):
                listener.speak(BOOK[:1000], until=b"701 BEGIN")
                stops.append(listener.send("CANCEL self", b"703 CANCELED")[1])
            print(f"  {name}, stop: {_spread(stops)}")


def _module() -> None:
    """The module's own share, which other work on the machine hardly changes."""
    with _running([str(BIN / "sd_shengyun")], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as own:

        def spent(lines: str, *until: bytes) -> float:
            assert own.stdin and own.stdout
            start = _cpu_seconds(own.pid)
            os.write(own.stdin.fileno(), lines.encode())
            next(line for line in own.stdout if line.startswith(until))
            return _cpu_seconds(own.pid) - start

        spent("INIT\n", b"299 ")
        for name in installed_voices():
            spent(f"SET\nsynthesis_voice={name}\n.\n", b"203 OK SETTINGS")
            for kind, texts in (("KEY", KEYS), ("SPEAK", LINES[:MESSAGES])):
                times = []
                for text in texts:
                    times.append(spent(f"{kind}\n{text}\n.\n", b"705 "))
                    spent("STOP\n", b"702 ", b"703 ")
                print(f"sd_shengyun, {name}, CPU from {kind} to audio: {_spread(times)}")


def main() -> None:
    parts = sys.argv[1:] or ["module", "dispatcher", "web"]
    if "module" in parts:
        _module()
    if "dispatcher" in parts:
        if not (shutil.which("speech-dispatcher") and shutil.which("cc")):
            raise SystemExit("this needs Debian's speech-dispatcher, gcc and libasound2-dev")
        with tempfile.TemporaryDirectory() as folder:
            _dispatcher(Path(folder))
    if "web" in parts:
        _web()


if __name__ == "__main__":
    main()
