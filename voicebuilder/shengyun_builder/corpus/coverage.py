"""The sounds that a line of the script gives a voice."""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from shengyun.core.phonology.phones import PHONES, parse
from shengyun_builder.corpus.transcript import read_transcript
from shengyun_builder.text.script import Line

KINDS = ("phones", "toned finals", "syllables", "toned syllables", "passages")
PHONE, TONED_FINAL, SYLLABLE, TONED_SYLLABLE, PASSAGE = KINDS

Sound = tuple[str, str]  # a kind, and a name


def sounds_of(line: Line) -> set[Sound]:
    """A passage is a final with the next phone of its phrase. English words count for nothing."""
    sounds: set[Sound] = set()
    for phrase in read_transcript(line.text, line.pinyin.split() or None):
        said = [syllable.surface for syllable in phrase.syllables if syllable.english is None]
        for syllable in said:
            initial, final, tone, erhua = parse(syllable)
            sounds |= {(PHONE, PHONES[phone]) for phone in (initial or final, final)}
            sounds.add((TONED_FINAL, f"{'rr' if erhua else PHONES[final]}{tone}"))
            if not erhua:
                sounds |= {(SYLLABLE, syllable[:-1]), (TONED_SYLLABLE, syllable)}
            else:
                sounds.add((PHONE, "rr"))
        for (_, before, _, erhua), (initial, final, _, _) in pairwise(map(parse, said)):
            sounds.add((PASSAGE, f"{'rr' if erhua else PHONES[before]} {PHONES[initial or final]}"))
    return sounds


def count_kinds(sounds: Iterable[Sound]) -> Counter[str]:
    return Counter(kind for kind, _ in sounds)
