"""Builds the folder's voice in a process of its own, and follows how far it is."""

import asyncio
import os
import sys
from contextlib import suppress

from shengyun_builder.errors import BuildError
from shengyun_builder.work import PROGRESS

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
    def __init__(self, arguments: list[str]) -> None:
        self._command = [sys.executable, "-m", "shengyun_builder", "build", *arguments]
        self._running = asyncio.Lock()
        self.stage, self.share = STAGES[""], 0.0

    async def build(self) -> str:
        """Gives what the builder said."""
        async with self._running:
            self.stage, self.share, told, pipes = STAGES[""], 0.0, "", asyncio.subprocess
            process = await pipes.create_subprocess_exec(
                *self._command,
                stdout=pipes.PIPE,
                stderr=pipes.STDOUT,
                env=os.environ | {PROGRESS: "1"},
            )
            assert process.stdout
            try:
                async for written in process.stdout:
                    line = written.decode(errors="replace")
                    if line.startswith(PROGRESS):
                        _, share, stage, *_ = line.split()
                        self.stage, self.share = STAGES.get(stage, STAGES[""]), float(share)
                    else:
                        told += line
                await process.wait()
            finally:
                with suppress(ProcessLookupError):
                    process.terminate()
        if process.returncode:
            raise BuildError(told.strip())
        return told
