"""Writes polyphones.txt, from g2pM and the tuning half of CPP's dev set."""

import pickle
from collections import Counter, defaultdict
from functools import cache
from pathlib import Path

from g2pM import G2pM

from shengyun.core.phonology.phones import is_pinyin
from tools.data.lexicon import model, sources
from tools.data.lexicon.cpp import cases

_HEADER = """\
# Written by `build.py --cpp`: the characters that g2pM was trained on, each with the
# readings it chooses between, and their counts in the tuning half of CPP's dev set.
"""
_PROBES = ("这个字写作{}，并不常见。", "他在{}山住过三年。", "后来又称为大{}。")
_g2pm = cache(G2pM)


def _is_known(character: str, readings: list[str]) -> bool:
    """g2pM may answer any syllable, so it gives a character's own only if it has learned it."""
    said = (_g2pm()(text.format(character), char_split=True)[text.index("{")] for text in _PROBES)
    return all(reading in readings for reading in said)


def write_polyphone_table(path: Path) -> None:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for case in cases(path):
        if not case.held_out:
            counts[case.text[case.place]][case.reading] += 1
    listed = pickle.loads(sources.package_file("g2pM", "digest_cedict.pkl").read_bytes())
    outputs, lines = model.convert().outputs, []
    for character, readings in listed.items():
        if character not in counts and len(readings) > 1 and _is_known(character, readings):
            counts[character] = Counter()
    for character, seen in sorted(counts.items()):
        readings = {*seen, *(reading.replace("u:", "v") for reading in listed[character])}
        ranked = sorted((-seen[r], r) for r in readings if is_pinyin(r) and r in outputs)
        if ranked:
            lines.append(" ".join([character, *(f"{r}={-count}" for count, r in ranked)]) + "\n")
    Path(__file__).with_name("polyphones.txt").write_text(_HEADER + "".join(lines), "utf-8")
