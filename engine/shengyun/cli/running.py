"""How every command of this project starts and ends: UTF-8, one-line errors, quiet exits."""

import io
import os
import signal
import sys
from collections.abc import Callable

from shengyun.errors import ShengyunError

INTERRUPTED, PIPE_CLOSED, TERMINATED = 130, 141, 143


def printable(text: str) -> str:
    """One line, with nothing in it that a terminal would obey."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def complain(program: str, message: str) -> None:
    print(f"{program}: {printable(message)}", file=sys.stderr, flush=True)


def run(program: str, command: Callable[[], None]) -> int:
    """The command's exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Leaving by an exception removes half-written files.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(TERMINATED))
    try:
        command()
        if sys.stdout:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return INTERRUPTED
    except ShengyunError as error:
        complain(program, str(error))
        return 1
    except OSError as error:
        if error.filename is None:
            # If standard output failed, Python would fail again, aloud, as it flushes at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        if isinstance(error, BrokenPipeError):
            return PIPE_CLOSED
        complain(program, f"{error.filename or 'input or output'}: {error.strerror or error}")
        return 1
    return 0
