"""How every command of this project starts and ends: UTF-8, one-line errors, quiet exits."""

from __future__ import annotations

import io
import os
import signal
import sys

from shengyun.errors import ShengyunError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

SIGNALLED = 128  # plus the signal's number, as a shell reports it
INTERRUPTED, PIPE_CLOSED = 130, 141
ENDING_SIGNALS = ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGXCPU")


def printable(text: str) -> str:
    """One line, with nothing in it that a terminal would obey."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def _discard(descriptor: int) -> None:
    """After a stream has failed, Python would fail again as it flushes at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


def tell(text: str) -> None:
    """Writes to standard error. Speech goes on if nobody can be told."""
    try:
        if sys.stderr:
            print(text, end="", file=sys.stderr, flush=True)
    except OSError:
        _discard(2)


def complain(program: str, message: str) -> None:
    tell(f"{program}: {printable(message)}\n")


def _fill_closed_streams() -> None:
    """Otherwise the next file to be opened would become one, and take in libraries' warnings."""
    # Input and output are opened the wrong way round, so that using them still fails.
    for descriptor, mode in enumerate((os.O_WRONLY, os.O_RDONLY, os.O_WRONLY)):
        try:
            os.fstat(descriptor)
        except OSError:
            os.set_inheritable(os.open(os.devnull, mode), True)


def _finish_short_writes() -> None:
    """Under PYTHONUNBUFFERED, `print` drops the rest of a write that a signal cuts short."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream and stream is getattr(sys, f"__{name}__") and type(stream.buffer) is io.FileIO:
            buffer = io.BufferedWriter(io.FileIO(stream.fileno(), "w", closefd=False))
            setattr(sys, name, io.TextIOWrapper(buffer, "utf-8", line_buffering=True))


def run(program: str, command: Callable[[], None]) -> int:
    """The command's exit status."""
    _fill_closed_streams()
    _finish_short_writes()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Leaving by an exception removes half-written files.
    for number in (getattr(signal, name) for name in ENDING_SIGNALS if hasattr(signal, name)):
        if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, lambda number, _: sys.exit(SIGNALLED + number))
    try:
        command()
        if sys.stdout:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return INTERRUPTED
    except ShengyunError as error:
        complain(program, str(error))
        return 1
    except MemoryError:
        complain(program, "there is not enough memory")
        return 1
    except OSError as error:
        if error.filename is None:
            _discard(1)
        if isinstance(error, BrokenPipeError):
            return PIPE_CLOSED
        complain(program, f"{error.filename or 'input or output'}: {error.strerror or error}")
        return 1
    return 0
