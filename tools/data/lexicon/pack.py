"""Writes the file that `data/language/lexicon_source.py` describes."""

import math
import struct
from collections.abc import Sequence
from itertools import groupby

from shengyun.core.formats.language import lexicon, polyphones
from tools.data.language import lexicon_source as source
from tools.data.lexicon import lessons, sources
from tools.data.lexicon.characters import Characters
from tools.data.lexicon.model import Model
from tools.data.lexicon.words import Entry

FREQUENT_WORDS = 50_000
PRIOR_WEIGHT = 1.0  # of a reading's count, beside the model's score
_UNCOUNTED_CHARACTER = Entry(1, "x")


def _numbers(code: str, values: Sequence[int]) -> bytes:
    return struct.pack(f"<{len(values)}{code}", *values)


class _Packer:
    def __init__(self, characters: Characters, words: dict[str, Entry], model: Model) -> None:
        self.characters, self.words, self.model = characters, words, model
        modelled = (name for name in model.rows if len(name) == 1)
        self.alphabet = sorted({"\0", *characters.commonest, *characters.simplified, *modelled})
        self.ids = {character: number for number, character in enumerate(self.alphabet)}
        used = {"", *characters.commonest.values(), *characters.pinned.values()}
        used.update(*characters.modelled.values(), *(entry.reading for entry in words.values()))
        self.readings = {name: number for number, name in enumerate(sorted(used))}
        self.total = sum(entry.frequency for entry in words.values())
        self.blocks: dict[str, int] = {}
        self.records: dict[str, int] = {}
        self.lessons: list[str] = []
        self.trusts = lessons.trusts()
        self.networked = {
            character: [field.partition("=")[0] for field in fields]
            for character, *fields in sources.table("polyphones.txt")
        }

    def grammar(self, entry: Entry) -> int:
        cost = round(lexicon.COST_PER_NAT * math.log(self.total / entry.frequency))
        return cost << lexicon.TAG_BITS | lexicon.TAGS.index(entry.tag)

    def record(self, word: str) -> list[int]:
        entry = self.words[word]
        record = [len(word) | entry.splits << source.SPLITS_SHIFT, self.grammar(entry)]
        record += [self.ids[c] for c in word[2:]]
        if entry.reading != tuple(self.characters.commonest[c] for c in word):
            record[0] |= source.HAS_READINGS
            record += [self.readings[syllable] for syllable in entry.reading]
        return record

    def word_section(self) -> list[int]:
        section = [0, 0]  # the block of a character that begins no word
        for first, block in groupby(sorted(w for w in self.words if len(w) > 1), lambda w: w[0]):
            groups = {second: list(group) for second, group in groupby(block, lambda w: w[1])}
            base = self.blocks[first] = len(section)
            section += [len(groups), *(self.ids[second] for second in groups)]
            offsets = len(section)
            section += [0] * (len(groups) + 1)
            for number, group in enumerate(groups.values()):
                section[offsets + number] = len(section) - base
                for word in group:
                    self.records[word] = len(section)
                    section += self.record(word)
            section[offsets + len(groups)] = len(section) - base
        return section

    def character_sections(self) -> tuple[list[int], list[int]]:
        known, table, candidates = self.characters, [], [0, 0]  # SETTLED and RULED are empty
        for character in self.alphabet:
            fields = [0] * source.CHARACTER_FIELDS
            fields[source.SIMPLIFIED] = self.ids[known.fold(character)]
            fields[source.READING] = self.readings[known.commonest.get(character, "")]
            fields[source.PINNED] = self.readings[known.pinned.get(character, "")]
            fields[source.GRAMMAR] = self.grammar(self.words.get(character, _UNCOUNTED_CHARACTER))
            block = self.blocks.get(character, 0)
            fields[source.BLOCK_HIGH], fields[source.BLOCK_LOW] = divmod(block, 65536)
            fields[source.ROW] = self.model.rows.get(character, polyphones.UNKNOWN_ROW)
            fields[source.CANDIDATES] = source.RULED if character in known.ruled else source.SETTLED
            if choices := known.modelled.get(character):
                fields[source.CANDIDATES] = len(candidates)
                trust = round(self.trusts.get(character, 1) * polyphones.TRUST_SCALE)
                candidates += [len(choices), len(self.lessons), trust]
                self.lessons += [character + choice for choice in choices]
                for choice, count in choices.items():
                    odds = (max(choices.values()) + 0.5) / (count + 0.5)
                    cost = round(PRIOR_WEIGHT * lexicon.COST_PER_NAT * math.log(odds))
                    known_to_network = choice in self.networked.get(character, ())
                    output = (
                        self.model.outputs[choice] if known_to_network else polyphones.NO_OUTPUT
                    )
                    candidates += [self.readings[choice], output, cost]
            table += fields
        return table, candidates

    def frequent_section(self) -> list[int]:
        section = []
        usable = (word for word, entry in self.words.items() if not entry.respelled)
        for word in sorted(usable, key=lambda w: (-self.words[w].frequency, w))[:FREQUENT_WORDS]:
            second = self.ids[word[1]] if len(word) > 1 else 0
            section += [second << 16 | self.ids[word[0]], self.records.get(word, 0)]
        return section


def pack(characters: Characters, words: dict[str, Entry], model: Model) -> bytes:
    packer = _Packer(characters, words, model)
    word_section = packer.word_section()
    table, candidates = packer.character_sections()
    sections = {
        "syllables": " ".join(packer.readings).encode(),
        "codes": _numbers("I", [ord(character) for character in packer.alphabet]),
        "characters": _numbers("H", table),
        "words": _numbers("H", word_section),
        "candidates": _numbers("H", candidates),
        "embeddings": model.embeddings,
        "weights": model.weights,
        **lessons.sections(packer.lessons),
        "frequent": _numbers("I", packer.frequent_section()),
    }
    header, body = source.MAGIC, b""
    for name in source.SECTIONS:
        body += bytes(-len(body) % 8)
        offset = len(source.MAGIC) + 8 * len(source.SECTIONS) + len(body)
        header += _numbers("I", [offset, len(sections[name])])
        body += sections[name]
    return header + body
