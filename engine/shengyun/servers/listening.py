"""How the network servers take an address, start and stop."""

import argparse
import asyncio
import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager

from shengyun.cli.arguments import Parser, add_voice_options
from shengyun.cli.running import complain
from shengyun.errors import OptionError, OutputError, install_advice


def server_parser(program: str, description: str, port: int) -> Parser:
    parser = Parser(prog=program, description=description, allow_abbrev=False)
    add = parser.add_argument
    add("--host", default="127.0.0.1", help="default: %(default)s, this machine only")
    add("--port", type=int, default=port, help="default: %(default)s")
    add_voice_options(parser)
    return parser


@contextmanager
def importing(extra: str) -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        raise OptionError(f"{error}; {install_advice(extra)}") from None


@contextmanager
def binding(arguments: argparse.Namespace) -> Iterator[None]:
    if not arguments.host:
        raise OptionError("--host is empty; use 0.0.0.0 to listen everywhere")
    try:
        yield
    except (OSError, OverflowError, UnicodeError) as error:
        address = f"{arguments.host} port {arguments.port}"
        raise OutputError(f"cannot listen on {address}: {error}") from None


async def until_stopped(program: str, address: str) -> None:
    stopping = asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGHUP) if os.name == "posix" else ():
        if signal.getsignal(number) != signal.SIG_IGN:
            asyncio.get_running_loop().add_signal_handler(number, stopping.set)
    complain(program, f"listening on {address}")
    await stopping.wait()
