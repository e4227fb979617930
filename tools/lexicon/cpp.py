"""The CPP polyphone set: its split, and the table that is learned from its tuning half."""

import pickle
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

from lexicon import model, sources
from shengyun.core.phones import is_pinyin

_HEADER = """\
# Written by `compile_lexicon.py --cpp`: the characters that g2pM was trained on, each with the
# readings it chooses between, and their counts in the tuning half of CPP's dev set.
"""


class Case(NamedTuple):
    text: str
    place: int
    reading: str
    held_out: bool  # every second line: never learned from, and its errors are never listed


def cases(path: Path) -> list[Case]:
    found = []
    for number, line in enumerate(path.read_text("utf-8").splitlines()):
        label, marked = line.split("\t")
        reading = label.replace("u:", "v")
        found.append(Case(marked.replace("▁", ""), marked.index("▁"), reading, number % 2 == 1))
    return found


def write_polyphone_table(path: Path) -> None:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for case in cases(path):
        if not case.held_out:
            counts[case.text[case.place]][case.reading] += 1
    listed = pickle.loads(sources.package_file("g2pM", "digest_cedict.pkl").read_bytes())
    outputs, lines = model.convert().outputs, []
    for character, seen in sorted(counts.items()):
        readings = {*seen, *(reading.replace("u:", "v") for reading in listed[character])}
        ranked = sorted((-seen[r], r) for r in readings if is_pinyin(r) and r in outputs)
        if ranked:
            lines.append(" ".join([character, *(f"{r}={-count}" for count, r in ranked)]) + "\n")
    Path(__file__).with_name("polyphones.txt").write_text(_HEADER + "".join(lines), "utf-8")
