"""What the source speakers read."""

import random
import string
from collections import defaultdict
from pathlib import Path

from shengyun.core.phonology.phones import NEUTRAL_TONE, parse
from shengyun.runtime.analysis.phrases import read
from shengyun_builder.text.frequent_words import frequent_words
from shengyun_builder.text.script import Line, natural_sentences, script_text

PASSAGES = Path(__file__).with_name("passages.tsv")
ENGLISH_LINES, MIXED_LINES = 270, 50
DIGITS = dict(
    zip(
        "零一二三四五六七八九幺",
        "ling2 yi1 er4 san1 si4 wu3 liu4 qi1 ba1 jiu3 yao1".split(),
        strict=True,
    )
)


def _groups(items: list[str], size: int) -> list[str]:
    random.Random(0).shuffle(items)
    return ["".join(items[at : at + size]) for at in range(0, len(items), size)]


def _letters_in_chinese() -> list[str]:
    """Each letter by itself, and then in groups, between common words."""
    chance = random.Random(1)
    words = [word for word, _ in frequent_words(1500) if len(word) == 2]
    items = [
        *_groups(list(string.ascii_uppercase * 4), 1),
        *_groups(list(string.ascii_uppercase * 6), 3),
    ]
    chance.shuffle(items)
    return [
        f"{chance.choice(words)}{first}{chance.choice(words)}{second}"
        f"{chance.choice(words) * (n % 2)}。"
        for n, (first, second) in enumerate(zip(items[::2], items[1::2], strict=True))
    ]


def _lone_syllables() -> list[Line]:
    """Each final in each tone, as a key or a name is read out."""
    chance, characters = random.Random(2), defaultdict(list)
    for word, _ in frequent_words(20_000):
        if len(word) == 1:
            (syllable,) = next(read(word)).syllables
            characters[parse(syllable.surface)[1:3]].append(Line(word + "。", syllable.surface))
    return [
        chance.choice(lines[:4]) for (_, tone), lines in characters.items() if tone < NEUTRAL_TONE
    ]


def written_lines() -> list[Line]:
    """Natural sentences, every digit after every other, and each letter in every place."""
    digits = _groups([first + second for first in DIGITS for second in DIGITS], 3)
    letters = _groups(list(string.ascii_uppercase * 2), 2)
    return [
        *map(Line, natural_sentences()[::2]),
        *(Line(group + "。", " ".join(DIGITS[digit] for digit in group)) for group in digits),
        *(
            Line(f"{' '.join(group + last)}.")
            for group, last in zip(letters, string.ascii_uppercase, strict=True)
        ),
        *_lone_syllables(),
        *map(Line, _letters_in_chinese()),
        *map(Line, script_text("mixed.txt")[:MIXED_LINES]),
        *map(Line, script_text("english.txt")[:ENGLISH_LINES]),
    ]


def source_lines() -> list[Line]:
    passages = PASSAGES.read_text("utf-8").splitlines()
    return [*written_lines(), *(Line(*row.split("\t")) for row in passages)]
