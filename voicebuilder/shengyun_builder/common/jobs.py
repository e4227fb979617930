"""Runs a stage on all cores behind a progress bar, and caches its results."""

import hashlib
import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import TypeVar

import numpy as np
from tqdm import tqdm

import shengyun.core
from shengyun.runtime.files import replacing
from shengyun_builder.common.arrays import Array

Item = TypeVar("Item")
Result = TypeVar("Result")
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
_PACKAGE = Path(__file__).parents[1]
_SHARED = ("*.py", "common/*.py", "bridge/*.py", "text/*.py")
CORE = Path(shengyun.core.__file__).parent
# Starting a process costs as much as analysing this many recordings.
MIN_FOR_PROCESSES = 60
SKIPPED = "SHENGYUN_RECORDER_SKIPPED"  # starts a line that names a skipped recording, in JSON
PROGRESS = "SHENGYUN_RECORDER_PROGRESS"  # the recorder sets it, to be told in lines that start so


def each(
    label: str, function: Callable[[Item], Result], items: Sequence[Item], processes: bool = False
) -> Iterator[Result]:
    """`function` of each item, in order. Work that holds the interpreter lock needs `processes`."""
    pool: Executor
    if processes and len(items) >= MIN_FOR_PROCESSES:
        quiet = (signal.SIGINT, signal.SIG_IGN)
        pool = ProcessPoolExecutor(
            CORES, multiprocessing.get_context("spawn"), signal.signal, quiet
        )
    else:
        pool = ThreadPoolExecutor(CORES)
    try:
        results = pool.map(function, items, chunksize=8)
        for done, result in enumerate(tqdm(results, label, len(items), leave=False, disable=None)):
            if PROGRESS in os.environ:
                print(PROGRESS, (done + 1) / len(items), label, flush=True)
            yield result
    finally:
        pool.shutdown(cancel_futures=True)


def default_cache() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "shengyun", "builder")


def fingerprint(*parts: object) -> str:
    digest = hashlib.sha256()
    for part in parts:
        digest.update(part if isinstance(part, bytes) else repr(part).encode())
    return digest.hexdigest()[:32]


@cache
def code_version(*patterns: str) -> str:
    """Changes with the matching source files, the shared ones and the core that they call."""
    own = (path for pattern in (*_SHARED, *patterns) for path in _PACKAGE.glob(pattern))
    paths = sorted({*own, *CORE.rglob("*.py")})
    return fingerprint(*(path.read_bytes() for path in paths))


def save(path: Path, arrays: dict[str, Array]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(str(path)) as file:
        np.savez(file, allow_pickle=False, **arrays)


def cached(path: Path, compute: Callable[[], dict[str, Array]]) -> dict[str, Array]:
    if not path.exists():
        save(path, compute())
    with np.load(path) as stored:
        return dict(stored)
