"""The features of every junction of many clauses, found by the engine's own kernels."""

import zlib
from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from shengyun.core.formats.language import phrasing as model
from shengyun.core.text.clause.positions import Position
from shengyun.core.text.phrasing.features import (
    CharacterFacts,
    ClauseFacts,
    JunctionFacts,
    WordFacts,
    describe_junction,
    describe_words,
    feature_key,
    is_unbreakable,
    may_break_before,
    spelling_key,
)
from shengyun.native.calling import span_of
from shengyun.native.kernel import Span, array_of, i32, kernel, size_of, u16, view
from shengyun_builder.common.arrays import Array, records
from shengyun_builder.text.frequent_words import frequent_words
from tools.data.language.rules import strings
from tools.data.lexicon.analysis import analyse
from tools.train.phrasing.labelled import FOLDER, Example, Keys, lines

Rows = dict[int, Sequence[int]]
_WORDS, _CHARACTERS = ("L2", "L1", "R1", "R2"), ("l2", "l1", "r1", "r2")


_TEMPLATE_FIELDS, _SLOT_FIELDS = size_of(model.FeatureTemplate) // 2, size_of(model.HashSlot) // 2
FAMILY_NAMES, TRANSLITERATING, NUMERALS = (
    "".join(strings(f"@{name}")) for name in ("family", "transliterating", "numeral")
)


def _fact(name: str) -> int:
    owner, _, field = name.replace("class", "kind").rpartition(".")
    if not owner:
        return int(getattr(JunctionFacts, field).offset // 4)
    row, kind, names = (
        ("words", WordFacts, _WORDS)
        if owner in _WORDS
        else ("characters", CharacterFacts, _CHARACTERS)
    )
    place = (
        getattr(JunctionFacts, row).offset
        + names.index(owner) * size_of(kind)
        + getattr(kind, field).offset
    )
    return int(place // 4)


def read_templates() -> Array:
    listed = [line.split() for line in lines(FOLDER / "templates.txt")]
    templates = np.zeros((len(listed), _TEMPLATE_FIELDS), np.uint16)
    for row, (place, *names) in zip(templates, listed, strict=True):
        seed = zlib.crc32(" ".join((place, *names)).encode()) & 0xFFFF
        row[: len(names) + 2] = [place == "inside", seed, *map(_fact, names)]
    return templates.ravel()


@cache
def known_words() -> Rows:
    """The rows for common characters, from the lexicon, and for the words of `classes.txt`."""
    known: dict[str, list[int]] = {}
    alone, bound = {}, dict.fromkeys(FAMILY_NAMES + TRANSLITERATING + NUMERALS, 1e-9)
    listed_words, suffixes = dict(frequent_words(1 << 20)), Counter[str]()
    for word, frequency in listed_words.items():
        if len(word) == 1:
            alone[word] = frequency
        if len(word) == 3 and word[:2] in listed_words:
            suffixes[word[2]] += 1
        for character in word:
            bound[character] = bound.get(character, 0) + frequency
    for character, frequency in bound.items():
        uses = (FAMILY_NAMES, TRANSLITERATING, NUMERALS)
        name_use = sum(1 << bit for bit, listed in enumerate(uses) if character in listed)
        rarity = 1 + int(np.digitize(alone.get(character, 0), (1e-5, 5e-5, 2e-4, 1e-3)))
        rarity += 8 * int(np.digitize(suffixes[character], (3, 15)))
        if frequency > 3e-6 or name_use:
            known[character] = [0, name_use, analyse(character)[0].tag, rarity]
    classes = [["title", "n", *(title for title in strings("@title") if len(title) > 1)]]
    classes += [line.split() for line in lines(FOLDER / "classes.txt")]
    for number, (_, tag, *words) in enumerate(classes, 1):
        for word in words:
            row = known.setdefault(word, [0] * model.SLOT_COLUMNS)
            row[model.KNOWN_CLASS] = number
            row[model.KNOWN_TAG] = row[model.KNOWN_TAG] if tag == "-" else ord(tag)
    return {key_of(word): row for word, row in known.items()}


@cache
def key_of(word: str) -> int:
    return spelling_key(array_of(Position, (Position(ord(character)) for character in word)))


def frequent(keys: Keys, least: int) -> Keys:
    distinct, counts = np.unique(keys[keys >= 0], return_counts=True)
    return np.asarray(distinct[counts >= least])


def hash_table(rows: Rows, size: int = model.SLOTS) -> Array:
    """The model's table of so many slots, with its templates. The fullest buckets go in first.

    Of keys that a smaller table cannot tell apart, the first is kept.
    """
    count, buckets = size * model.BUCKETS // model.SLOTS, dict[int, dict[int, int]]()
    for key in rows:
        buckets.setdefault(key % count, {}).setdefault((key >> model.BUCKET_BITS) % size, key)
    shifts, slots = np.zeros(count, np.uint16), np.zeros((size, _SLOT_FIELDS), np.uint16)
    taken: set[int] = set()
    for bucket, keys in sorted(buckets.items(), key=lambda item: (-len(item[1]), item[0])):
        for shift in range(size):
            if taken.isdisjoint(places := [place ^ shift for place in keys]):
                break
        else:
            raise SystemExit(f"{len(rows):,} rows do not fit the model's table")
        taken.update(places)
        shifts[bucket], slots[places, 0] = shift, [key % model.BUCKETS + 1 for key in keys.values()]
        slots[places, 1:] = np.array([rows[key] for key in keys.values()], np.int8).view(np.uint16)
    return np.concatenate([shifts, slots.ravel(), read_templates()])


@kernel
def _clause_features(
    known: model.Phrasing,
    text: Span[Position],
    described: ClauseFacts,
    facts: Span[JunctionFacts],
    found: Span[i32],
) -> None:
    describe_words(known, text, described)
    word = 0
    for at in range(1, len(text)):
        word += text[at].offset == 0
        if not is_unbreakable(text, at) and may_break_before(text[at]):
            describe_junction(text, described, word, at, facts[0])
            for number, template in enumerate(known.templates):
                if template.is_inside == (text[at].offset > 0):
                    found[(at - 1) * len(known.templates) + number] = feature_key(
                        template, view(facts, i32)
                    )


def feature_keys(examples: Sequence[Example]) -> Keys:
    """For the junction after each position and each template, a key, or -1.

    A junction where no break may fall has none.
    """
    shifts, slots, templates = np.split(
        hash_table(known_words()), [model.BUCKETS, model.BUCKETS + model.SLOTS * _SLOT_FIELDS]
    )
    tables: Any = (
        records(shifts, u16),
        records(slots, model.HashSlot),
        records(templates, model.FeatureTemplate),
    )
    known: Any = model.Phrasing()
    for name, items in zip(("shifts", "slots", "templates"), tables, strict=True):
        getattr(known, name).address, getattr(known, name).length = (
            span_of(items).address,
            len(items),
        )
    found: Any = np.full(
        (sum(len(example.text) for example in examples), len(tables[2])), -1, np.int32
    )
    start, described, facts = 0, ClauseFacts(), array_of(JunctionFacts, 1)
    for text, _ in examples:
        _clause_features(known, text, described, facts, found[start : start + len(text)].ravel())
        start += len(text)
    return np.asarray(found)
