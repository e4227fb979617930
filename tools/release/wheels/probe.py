"""Pickles what an installation says: `python probe.py SENTENCES OUT`. It needs only shengyun."""

import pickle
import random
import runpy
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from shengyun import PackError, Voice
from shengyun.core.api.settings import JOINS
from shengyun.runtime.packs.locate import find_voice, installed_voices
from shengyun.runtime.packs.opus import libopus
from shengyun.runtime.packs.pack import open_pack

ROOT = Path(__file__).parents[3]
AWKWARD = "他长得行不行？朝阳区的王先生3.5元买了个zorblax！哪儿啊"
DELIVERIES: tuple[dict[str, Any], ...] = (
    {"speed": 0.5, "pitch": 12, "rate": 48000},
    {"speed": 6, "pitch": -12, "rate": 8000, "volume": 4},
    {"speed": 1.3, "pitch": 2, "rate": 22050},
)
NO_LIBOPUS = (
    "cannot load libopus, and without it the Opus voices give other samples: apt install libopus0"
)

# What must be equal, the samples, and whether the system's libopus decoded them.
Result = tuple[object, bytes, bool]


def _sentences(count: int) -> list[str]:
    rows = [
        row.split("\t")[1]
        for path in sorted(ROOT.glob("tools/evaluate/lists/*.tsv"))
        for row in path.read_text("utf-8").splitlines()
        if "\t" in row
    ]
    return rows[:: max(len(rows) // count, 1)][:count]


def _speech(name: str, count: int) -> Iterator[tuple[str, Result]]:
    voice, is_opus = Voice.load(name), open_pack(find_voice(name)).about["codec"] == "opus"
    orders = [(text, {"join": JOINS[n % len(JOINS)]}) for n, text in enumerate(_sentences(count))]
    changed = [(AWKWARD, {"join": j, **how}) for j in JOINS if j != "raw" for how in DELIVERIES]
    for text, how in orders + changed:
        audio = voice.synthesize(text, **how)
        yield f"{name} {how} {text}", ([tuple(word) for word in audio.words], audio.pcm, is_opus)


def _verdicts(count: int) -> Iterator[tuple[str, Result]]:
    """A damaged pack must be refused for the same reason, or else speak without a crash."""
    damaged = runpy.run_path(str(ROOT / "tools/evaluate/damaged_packs.py"))["damaged"]
    good, chance = Path(find_voice(None)).read_bytes(), random.Random(0)
    for number in range(count):
        with tempfile.NamedTemporaryFile() as file:
            Path(file.name).write_bytes(damaged(good, chance))
            try:
                Voice.load(file.name).synthesize("你好")
                verdict = "spoken"
            except PackError as error:
                verdict = str(error).replace(file.name, "")
        yield f"damaged pack {number}", (verdict, b"", False)


if __name__ == "__main__":
    if libopus() is None:
        sys.exit(f"{sys.executable} {NO_LIBOPUS}")
    sentences = int(sys.argv[1])
    results = dict(each for name in installed_voices() for each in _speech(name, sentences))
    Path(sys.argv[2]).write_bytes(pickle.dumps(results | dict(_verdicts(sentences // 2))))
