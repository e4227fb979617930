"""The features of every junction of many clauses, found by the engine's own kernels."""

import zlib
from collections import Counter
from collections.abc import Sequence
from functools import cache

import numpy as np

from phrasing.labelled import FOLDER, Example, lines
from shengyun.old_native.kernel import I32, U16, U32, kernel
from shengyun.text.mandarin.lexicon import analyse, frequent_words
from shengyun.text.mandarin.surnames import FAMILY_NAMES, TITLES
from shengyun.text.phrasing import model_format as mf
from shengyun.text.phrasing.feature_kernel import (
    describe_junction,
    describe_words,
    feature_key,
    may_part,
    spelling_key,
)
from shengyun.text.phrasing.names import NUMERALS, TRANSLITERATING

Rows = dict[int, Sequence[int]]
_WORDS, _CHARACTERS = ("L2", "L1", "R1", "R2"), ("l2", "l1", "r1", "r2")


def _fact(name: str) -> int:
    owner, _, field = name.rpartition(".")
    number: int = getattr(mf, field.upper())
    if owner in _WORDS:
        return 1 + _WORDS.index(owner) * mf.WORD_FACTS + number
    if owner:
        return mf.CHARACTERS_AT + _CHARACTERS.index(owner) * mf.CHARACTER_FACTS + number
    return number


def read_templates() -> U16:
    listed = [line.split() for line in lines(FOLDER / "templates.txt")]
    templates = np.zeros((len(listed), mf.TEMPLATE_FIELDS), np.uint16)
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
            known[character] = [0, name_use, ord(analyse(character).words[0].tag), rarity]
    classes = [["title", "n", *(title for title in TITLES if len(title) > 1)]]
    classes += [line.split() for line in lines(FOLDER / "classes.txt")]
    for number, (_, tag, *words) in enumerate(classes, 1):
        for word in words:
            row = known.setdefault(word, [0] * mf.COLUMNS)
            row[mf.KNOWN_CLASS] = number
            row[mf.KNOWN_TAG] = row[mf.KNOWN_TAG] if tag == "-" else ord(tag)
    return {
        spelling_key(np.array([*map(ord, word)], np.uint32), 0, len(word)): row
        for word, row in known.items()
    }


def frequent(keys: I32, least: int) -> I32:
    distinct, counts = np.unique(keys[keys >= 0], return_counts=True)
    return np.asarray(distinct[counts >= least])


def hash_table(rows: Rows) -> U16:
    """The model's table, with its templates. Of the fullest buckets first, each is fitted in."""
    buckets: dict[int, list[int]] = {}
    for key in sorted(rows):
        buckets.setdefault(key % mf.BUCKETS, []).append(key)
    shifts, slots = np.zeros(mf.BUCKETS, np.uint16), np.zeros((mf.SLOTS, mf.SLOT_FIELDS), np.uint16)
    taken: set[int] = set()
    for bucket, keys in sorted(buckets.items(), key=lambda item: -len(item[1])):
        for shift in range(mf.SLOTS):
            places = [key >> mf.BUCKET_BITS ^ shift for key in keys]
            if taken.isdisjoint(places):
                break
        else:
            raise SystemExit(f"{len(rows):,} rows do not fit the model's table")
        taken.update(places)
        shifts[bucket], slots[places, 0] = shift, bucket + 1
        slots[places, 1:] = np.array([rows[key] for key in keys], np.int8).view(np.uint16)
    return np.concatenate([shifts, slots.ravel(), read_templates()])


@kernel
def _clause_features(table: U16, text: U32, words: I32, flags: I32, found: I32) -> None:
    known, facts = np.zeros(len(text) * mf.COLUMNS, np.int32), np.zeros(mf.FACTS, np.int32)
    described = np.zeros((len(text) + mf.WINDOW) * mf.WORD_FACTS, np.int32)
    describe_words(table, text, words, known, described)
    word = offset = 0
    for at in range(1, len(text)):
        offset += 1
        if offset == words[word] & mf.SIZE_MASK:
            word, offset = word + 1, 0
        if flags[at] & mf.SEALED or not may_part(words[word], offset):
            continue
        describe_junction(text, words, known, described, word, offset, at, facts)
        facts[mf.GAP] = flags[at] & mf.SPACED
        for number in range(found.shape[1]):
            template = mf.TEMPLATES_AT + number * mf.TEMPLATE_FIELDS
            if table[template] == (offset > 0):
                found[at - 1, number] = feature_key(table, template, facts)


def feature_keys(examples: Sequence[Example]) -> I32:
    """For the junction after each position and each template, a key, or -1.

    A junction where no break may fall has none.
    """
    table, start = hash_table(known_words()), 0
    templates = (len(table) - mf.TEMPLATES_AT) // mf.TEMPLATE_FIELDS
    found = np.full((sum(len(example.text) for example in examples), templates), -1, np.int32)
    for text, words, flags, _ in examples:
        _clause_features(table, text, words, flags, found[start : start + len(text)])
        start += len(text)
    return found
