"""Serves the recording page, on loopback, until it is stopped."""

import argparse
import asyncio
import webbrowser
from contextlib import suppress
from pathlib import Path
from threading import Thread
from zlib import crc32

import numpy as np
from aiohttp import web

from shengyun import Voice
from shengyun.core.formats.voice.layout import RATE
from shengyun.servers.listening import binding, until_stopped
from shengyun_builder.record.folder import Folder
from shengyun_builder.record.judge import problems
from shengyun_builder.record.routes import Studio, make_app
from shengyun_builder.text.script import Line, best_lines

HOST = "127.0.0.1"
PORTS = range(20_000, 32_000)  # below those that the system hands out


def _usual_port(folder: Path) -> int:
    """Always the same, so that an open page finds the server again and sends what it kept."""
    return PORTS[crc32(bytes(folder.resolve())) % len(PORTS)]


def _compile_kernels() -> None:
    """Judges a take of the bundled voice, so that the user's first one need not wait."""
    line = Line("你好。")
    spoken = np.frombuffer(Voice.load().synthesize(line.text).pcm, np.int16)
    problems(np.pad(spoken / np.float32(32768), RATE // 2), RATE, line)


async def _serve(arguments: argparse.Namespace) -> None:
    folder = Folder(arguments.folder, best_lines(arguments.minutes, arguments.english))
    options = [f"--cache={arguments.cache}"] if arguments.cache else []
    app = make_app(Studio(folder, options))
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=1)
    await runner.setup()
    try:
        if arguments.port is None:
            with suppress(OSError):
                await web.TCPSite(runner, HOST, _usual_port(arguments.folder)).start()
        if not runner.addresses:
            with binding(argparse.Namespace(host=HOST, port=arguments.port or 0)):
                await web.TCPSite(runner, HOST, arguments.port or 0).start()
        _compile_kernels()
        address = f"http://{HOST}:{runner.addresses[0][1]}"
        if arguments.browser:
            Thread(target=webbrowser.open, args=[address], daemon=True).start()
        await until_stopped("voicebuilder", address)
    finally:
        await runner.cleanup()


def record(arguments: argparse.Namespace) -> None:
    asyncio.run(_serve(arguments))
