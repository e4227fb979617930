"""Decodes an audio file: with libsndfile if it can, and with PyAV if not.

Only PyAV reads what phones record, such as M4A and AMR, but libsndfile reads a WAV file ten times
as fast and finds its length a hundred times as fast, which saves minutes on a large corpus.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np
import soundfile
from numpy.typing import NDArray

from shengyun_builder.errors import UnusableError

if TYPE_CHECKING:
    from av.container import InputContainer

LONGEST_SECONDS = 120
BLOCK = 1 << 16
# FFmpeg would also follow a playlist, whatever its file is called.
CONTAINERS = "mov,aac,amr,asf,matroska,caf,ogg,wav,mp3"


class _Forwards(soundfile.SoundFile):  # type: ignore[misc]
    def seekable(self) -> bool:
        """Or it would seek after each block, and the MP3 decoder would print complaints."""
        return False


def _check_length(seconds: float) -> None:
    if seconds > LONGEST_SECONDS:
        raise UnusableError(f"longer than {LONGEST_SECONDS} s, though its text is short")


@contextmanager
def _container(file: BinaryIO) -> Iterator["InputContainer"]:
    import av

    file.seek(0)
    try:
        with av.open(file, "r", options={"format_whitelist": CONTAINERS}) as container:
            yield container
    except (av.FFmpegError, ValueError, IndexError) as error:  # or no stream, or no frames
        raise UnusableError("unreadable: it is damaged, or is not audio") from error


@contextmanager
def _opened(path: Path) -> Iterator["soundfile.SoundFile | InputContainer"]:
    try:
        with path.open("rb") as file:
            try:
                opening: Any = _Forwards(file)
            except soundfile.SoundFileError:
                opening = _container(file)
            with opening as sound:
                yield sound
    except (OSError, soundfile.SoundFileError) as error:
        cause = getattr(error, "error_string", None) or getattr(error, "strerror", error)
        raise UnusableError(f"unreadable: {cause}") from error


def _blocks(sound: "soundfile.SoundFile | InputContainer") -> Iterator[tuple[NDArray[Any], int]]:
    """Some samples of each channel, and their rate."""
    if isinstance(sound, soundfile.SoundFile):
        while len(block := sound.read(BLOCK, dtype="float32", always_2d=True)):
            yield block, sound.samplerate
        return
    import av

    converter = av.AudioResampler("fltp", frame_size=BLOCK)
    for frame in chain(sound.decode(audio=0), [None]):
        yield from ((part.to_ndarray().T, part.sample_rate) for part in converter.resample(frame))


def _check_numbers(channels: NDArray[Any]) -> None:
    if not np.isfinite(channels).all():
        raise UnusableError("unreadable: it holds values that are not numbers")


def stream_speech(path: Path) -> Iterator[tuple[NDArray[Any], int]]:
    """Blocks of the channel that has been loudest so far, and their rate."""
    energy: NDArray[Any] = np.zeros(1)
    with _opened(path) as sound:
        for channels, rate in _blocks(sound):
            _check_numbers(channels)
            energy = energy + channels.var(axis=0)
            yield channels[:, energy.argmax()], rate


def read_speech(path: Path) -> tuple[NDArray[Any], int]:
    """The samples of the loudest channel, at a full scale of 1, and their rate."""
    with _opened(path) as sound:
        if isinstance(sound, soundfile.SoundFile):
            _check_length(sound.frames / sound.samplerate)
            channels = sound.read(sound.frames, dtype="float32", always_2d=True)
            rate = sound.samplerate
        else:
            parts: list[NDArray[Any]] = []
            for block, rate in _blocks(sound):
                parts.append(block)
                _check_length(sum(map(len, parts)) / rate)
            channels = np.vstack(parts)
    _check_numbers(channels)
    if len(channels) < rate // 20 or np.ptp(channels, axis=0).max() < 1e-3:
        raise UnusableError("silent")
    # Mixing would cancel channels of opposite polarity.
    return channels[:, channels.std(axis=0).argmax()], rate


def is_clipped(samples: NDArray[Any]) -> bool:
    """Clipping leaves flat runs at the peak, whatever the gain applied since."""
    at_peak = np.abs(samples) >= 0.999 * np.abs(samples).max()
    flat = at_peak[2:] & at_peak[1:-1] & at_peak[:-2]
    return bool(flat.mean() > 0.002 or (np.abs(samples) >= 0.99).mean() > 0.01)


def seconds_of(path: Path) -> float:
    """From the header, where it says."""
    with _opened(path) as sound:
        if isinstance(sound, soundfile.SoundFile):
            return float(sound.frames / sound.samplerate)
        if sound.duration:
            return sound.duration / 1e6
        return sum(len(block) / rate for block, rate in _blocks(sound))
