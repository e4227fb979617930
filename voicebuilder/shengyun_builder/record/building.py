"""Builds the folder's voice in a process of its own, and follows how far it is."""

import asyncio
import json
import os
import sys
from collections.abc import Callable
from contextlib import suppress

from shengyun.errors import ShengyunError
from shengyun_builder.common.jobs import PROGRESS, SKIPPED
from shengyun_builder.errors import BuildError

STAGES = {
    "": "准备 Preparing",
    "analyse": "分析录音 Analysing",
    "align": "对齐 Aligning",
    "measure": "测量 Measuring",
    "cut": "切分 Cutting",
    "prune": "挑选 Pruning",
    "encode": "编码 Encoding",
}


class Builder:
    """A build goes on if the page is closed or reloaded, and the next page follows it."""

    def __init__(self, arguments: list[str], on_skipped: Callable[[str, str], None]) -> None:
        """`on_skipped` takes the name of each recording that a build rejects, and the cause."""
        self._command = [sys.executable, "-m", "shengyun_builder", "build", *arguments]
        self._on_skipped = on_skipped
        self._task: asyncio.Task[None] | None = None
        self.stage, self.share = STAGES[""], 0.0
        self.told = self.failure = ""  # by the last build

    @property
    def is_running(self) -> bool:
        return bool(self._task and not self._task.done())

    def start(self) -> None:
        self.stage, self.share, self.told, self.failure = STAGES[""], 0.0, "", ""
        self._task = asyncio.create_task(self._run())

    def _take_line(self, line: str) -> str:
        """Gives the line, if it is for the user."""
        if line.startswith(PROGRESS):
            _, share, stage, *_ = line.split()
            self.stage, self.share = STAGES.get(stage, STAGES[""]), float(share)
        elif line.startswith(SKIPPED):
            self._on_skipped(*json.loads(line.removeprefix(SKIPPED)))
        else:
            return line
        return ""

    async def _run(self) -> None:
        told, process, pipes = "", None, asyncio.subprocess
        try:
            process = await pipes.create_subprocess_exec(
                *self._command,
                stdout=pipes.PIPE,
                stderr=pipes.STDOUT,
                env=os.environ | {PROGRESS: "1"},
            )
            assert process.stdout
            async for written in process.stdout:
                told += self._take_line(written.decode(errors="replace"))
            if await process.wait():
                raise BuildError(told.strip())
            self.told = told
        except (ShengyunError, OSError) as error:
            self.failure = f"生成失败。 The build failed: {error}"
        finally:
            if process and process.returncode is None:
                with suppress(ProcessLookupError):
                    process.terminate()
