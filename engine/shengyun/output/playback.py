"""Plays speech through PortAudio or, where that is missing, the system's own player.

Each of the four players is the only one that some users have:

- PortAudio is the only one on macOS.
- `winmm` lets a Windows wheel play with no other package.
- `paplay` reaches a sound server that ALSA is not set up to use, as under WSL.
- `aplay` plays on a board that has no sound server.
"""

from __future__ import annotations

import os
import shutil
import subprocess
from array import array
from collections import namedtuple
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress

from shengyun.core.api.settings import FADES_IN_A_SECOND
from shengyun.errors import OutputError, install_advice
from shengyun.output.wav import Write
from shengyun.output.winmm import ADVICE, NO_DEVICE, device_names, system_library, wave_player

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Each takes raw samples on standard input.
PAPLAY = ("paplay", "--raw", "--format=s16le")
APLAY = ("aplay", "-t", "raw", "-f", "S16_LE")
# aplay only warns of this, and then plays at the wrong speed.
WRONG_RATE = "rate is not accurate"
NO_CARD = "audio open error: No such file or directory"
COMMON_RATES = (48000, 44100)
SLICES_A_SECOND = 50  # so that Ctrl-C is noticed in the middle of a phrase
MAX_FADE_DELAY = 0.2  # seconds; a device that queues more is stopped at once, without a fade
PROBE_SECONDS = 5


class Layout(namedtuple("Layout", "rate channels")):  # `typing` takes 5 ms to import.
    rate: int
    channels: int


Player = tuple[AbstractContextManager[Write], Layout]


def _layouts(rate: int) -> list[Layout]:
    """What was asked for, then what sound cards and HDMI commonly insist on."""
    return [
        Layout(r, channels) for r in dict.fromkeys((rate, *COMMON_RATES)) for channels in (1, 2)
    ]


def _stereo(pcm: bytes) -> bytes:
    both = array("h", pcm) * 2
    both[::2] = both[1::2] = array("h", pcm)
    return both.tobytes()


def _portaudio() -> tuple[Any, str]:
    """The library, or else how to get it."""
    try:
        import sounddevice
    except ImportError:
        return None, f"playing needs sounddevice or aplay: {install_advice('audio')}, or alsa-utils"
    except OSError:
        return None, "playing needs PortAudio or aplay: install libportaudio2 or alsa-utils"
    except Exception as error:  # importing starts PortAudio, whose error class goes with the module
        return None, f"PortAudio cannot start ({error}), and there is no aplay: install alsa-utils"
    return sounddevice, NO_DEVICE


def list_devices() -> list[str]:
    library, cause = _portaudio()
    found = enumerate(library.query_devices() if library else [])
    devices = [f"{number}\t{d['name']}" for number, d in found if d["max_output_channels"]]
    if not devices and (winmm := system_library()):
        devices, cause = [f"{n}\t{name}" for n, name in enumerate(device_names(winmm))], NO_DEVICE
    elif not devices and shutil.which("aplay"):
        listing = subprocess.run(["aplay", "-L"], capture_output=True, text=True, errors="replace")
        devices = [n for n in listing.stdout.splitlines() if n[:1].strip() and n != "null"]
        cause = NO_DEVICE
    if not devices:
        raise OutputError(f"{cause}; {ADVICE}")
    return devices


def _fade_out(pcm: memoryview, layout: Layout) -> bytes:
    """Gives the first few milliseconds of the samples, falling to silence."""
    samples = pcm.cast("h")[: layout.channels * round(layout.rate / FADES_IN_A_SECOND)]
    frames = len(samples) // layout.channels
    faded = (s * (frames - 1 - at // layout.channels) // frames for at, s in enumerate(samples))
    return array("h", faded).tobytes()


@contextmanager
def _stream_player(library: Any, stream: Any, layout: Layout) -> Iterator[Write]:
    """Ctrl-C fades the sound out. The other players queue too much for a fade to come in time."""
    step, unplayed = 2 * layout.channels * (layout.rate // SLICES_A_SECOND), memoryview(b"")

    def write(pcm: bytes) -> None:
        nonlocal unplayed
        unplayed = memoryview(pcm)
        while unplayed:
            # Python raises KeyboardInterrupt only once the device has taken the whole slice.
            piece, unplayed = bytes(unplayed[:step]), unplayed[step:]
            stream.write(piece)

    try:
        stream.start()
        yield write
        stream.stop()
    except KeyboardInterrupt:
        with suppress(library.PortAudioError):
            if stream.active and stream.latency <= MAX_FADE_DELAY:
                stream.write(_fade_out(unplayed, layout))
                # Closing drops what is queued, which may be twice the latency, so silence follows.
                stream.write(bytes(step * (1 + int(2 * stream.latency * SLICES_A_SECOND))))
        raise
    except library.PortAudioError as error:
        raise OutputError(f"playing failed: {error}; {ADVICE}") from None
    finally:
        stream.close()


@contextmanager
def _hushed() -> Iterator[None]:
    """PortAudio prints every layout that a device refuses."""
    with open(os.dup(2), "wb") as errors, open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(errors.fileno(), 2)


@_hushed()
def _open_portaudio(
    library: Any, rate: int, device: str | None, causes: list[str]
) -> Player | None:
    chosen = int(device) if device and device.isdecimal() else device
    try:
        own_rate = round(library.query_devices(chosen, "output")["default_samplerate"])
    except (library.PortAudioError, ValueError, OverflowError):
        return None
    for layout in dict.fromkeys(_layouts(rate) + _layouts(min(own_rate, COMMON_RATES[0]))):
        try:
            stream = library.RawOutputStream(
                layout.rate, device=chosen, channels=layout.channels, dtype="int16"
            )
        except library.PortAudioError as error:
            cause = f"PortAudio: {error}"
        else:
            return _stream_player(library, stream, layout), layout
    causes.append(cause)
    return None


def _last_words(program: str, printed: bytes) -> str:
    """A player's own account of its failure."""
    lines = [line.strip() for line in printed.decode(errors="replace").splitlines()]
    told = [line for line in lines if line and not line.startswith("Playing raw data")]
    own = [line for line in told if line.startswith(f"{program}:")]
    return own[-1] if own else f"{program}: {told[-1] if told else 'it stopped playing'}"


@contextmanager
def _process_player(command: list[str]) -> Iterator[Write]:
    import tempfile  # 8 ms

    # Not a pipe, which a player that warns for hours would fill.
    with (
        tempfile.TemporaryFile() as printed,
        subprocess.Popen(command, 0, stdin=subprocess.PIPE, stderr=printed) as process,
    ):
        pipe = process.stdin
        assert pipe is not None

        def write(pcm: bytes) -> None:
            while pcm:  # a signal, such as Ctrl-Z, cuts a write short
                pcm = pcm[pipe.write(pcm) :]

        try:
            yield write
            pipe.close()
            failed = process.wait() != 0
        except BrokenPipeError:
            failed = True
        finally:
            process.kill()
        if failed:
            printed.seek(0)
            raise OutputError(f"{_last_words(command[0], printed.read())}; {ADVICE}")


def _open_program(
    program: tuple[str, ...], attempts: list[tuple[Layout, str | None]], causes: list[str]
) -> Player | None:
    """Playing nothing shows whether the program can use a device with a layout."""
    name, failures, in_english = program[0], [], {**os.environ, "LC_ALL": "C"}
    for layout, device in attempts if shutil.which(name) else []:
        command = [*program, f"--channels={layout.channels}", f"--rate={layout.rate}"]
        command += [f"--device={device}"] if device else []
        try:
            probe = subprocess.run(
                command, input=b"", capture_output=True, timeout=PROBE_SECONDS, env=in_english
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            failures.append(f"{name}: {getattr(error, 'strerror', 'the device does not answer')}")
            break
        if probe.returncode == 0 and WRONG_RATE.encode() not in probe.stderr:
            return _process_player(command), layout
        failures.append(_last_words(name, probe.stderr))
    causes += failures[:1]
    return None


def _open(rate: int, device: str | None) -> Player:
    library, absence = _portaudio()
    causes: list[str] = []
    asked = Layout(rate, 1)
    # ALSA can convert to anything, but resamples worse than the engine does.
    converted = asked, f'plug:{{SLAVE="{device or "default"}"}}'
    found = (
        (_open_portaudio(library, rate, device, causes) if library else None)
        or ((wave_player(winmm, rate, device), asked) if (winmm := system_library()) else None)
        or _open_program(PAPLAY, [(asked, device)], causes)
        or _open_program(APLAY, [*((each, device) for each in _layouts(rate)), converted], causes)
    )
    if found:
        return found
    if device and (library or causes):
        causes.insert(0, f"cannot play on device {device} (see --list-devices)")
    elif causes:
        causes.insert(0, NO_DEVICE if causes[-1].endswith(NO_CARD) else "cannot play")
    raise OutputError("; ".join([*(causes or [absence]), ADVICE]))


@contextmanager
def player(rate: int, device: str | None) -> Iterator[tuple[Write, int]]:
    """Takes mono speech at the rate that it yields: `rate`, if the device allows."""
    playing, layout = _open(rate, device)
    with playing as write:
        yield (write if layout.channels == 1 else lambda pcm: write(_stereo(pcm))), layout.rate
