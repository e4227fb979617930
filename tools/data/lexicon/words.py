"""Merges the dictionaries into one list of words with counts, tags, readings and inner parts."""

import math
import re
from collections import defaultdict
from typing import NamedTuple

from shengyun.core.formats.language.lexicon import MAX_WORD
from tools.data.lexicon import examples, sources
from tools.data.lexicon.characters import Characters
from tools.data.lexicon.sources import CedictEntry, Reading

UNCOUNTED = 3  # jieba's own count for a word that its corpus lacks
CURATED = 100
MIN_COUNT = 4  # of a word that no dictionary of readings has
_DIGITS = "一二三四五六七八九"
_NUMERALS = _DIGITS + "两零〇十百千万亿"
_MEASURES = tuple("行只种重处场卷发间分担扇把")  # those that are polyphones
_TAGS = {
    **{"nr": "N", "nrt": "N", "nrfg": "N", "ns": "P", "nt": "n", "nz": "n", "zg": "x", "an": "a"},
    **{"s": "f", "l": "i", "j": "n", "b": "a", "z": "a", "e": "y"},
}


class Entry(NamedTuple):
    frequency: int
    tag: str
    reading: Reading = ()  # "" where context decides
    splits: int = 0
    respelled: bool = False  # another word's traditional spelling


def _tag(jieba_tag: str) -> str:
    return _TAGS.get(jieba_tag, jieba_tag[0] if jieba_tag[0] in "nvadmqrpcuyft" else "x")


def _without_sandhi(word: str, reading: Reading) -> Reading:
    plain = {"一yi2": "yi1", "一yi4": "yi1", "一yi5": "yi1", "不bu2": "bu4"}
    return tuple(plain.get(c + s, s) for c, s in zip(word, reading, strict=True))


def _open_tail(word: str, reading: Reading) -> Reading:
    """pypinyin does not tell erhua from a syllabic 儿, so the context rules must."""
    return (*reading[:-1], "") if word.endswith("儿") else reading


def _likeliest(entries: list[CedictEntry], second_opinion: Reading | None) -> CedictEntry:
    """A common word before a name, and the neutral-tone sense before the literal one."""

    def merit(entry: CedictEntry) -> tuple[bool, ...]:
        minor = entry.gloss.startswith(("variant of", "old variant", "see ", "(Tw)", "(old)"))
        neutral = any(syllable.endswith("5") for syllable in entry.reading)
        return not entry.proper, not minor, neutral, entry.reading == second_opinion

    return max(entries, key=merit)


def _dictionary_words(cedict: list[CedictEntry], characters: Characters) -> dict[str, Entry]:
    phrases = sources.phrase_readings()
    words = {
        word: Entry(UNCOUNTED, "i" if len(word) > 3 else "n", _open_tail(word, reading))
        for word, reading in phrases.items()
        if characters.fold(word) == word
    }
    senses = defaultdict(list)
    for entry in cedict:
        if len(entry.simplified) > 1:
            senses[characters.fold(entry.simplified)].append(entry)
    for word, entries in senses.items():
        best = _likeliest(entries, phrases.get(word))
        tag = "P" if best.proper else "v" if best.gloss.startswith("to ") else "n"
        words[word] = Entry(UNCOUNTED, tag, best.reading)
    return {w: e._replace(reading=_without_sandhi(w, e.reading)) for w, e in words.items()}


def _is_phrase(word: str, tag: str) -> bool:
    """jieba lists 三种 and 跑得快, whose parts the context rules need to see."""
    counted = word[0] in _NUMERALS + "第几这那每" and (tag in "mqr" or word[1:] in _MEASURES)
    particle = any(c in word for c in "的得了着还都") or (word[-1] in "地过" and tag != "n")
    return counted or (particle and tag not in "NP")


def _add_counts(words: dict[str, Entry], characters: Characters) -> None:
    for word, (count, jieba_tag) in sources.word_counts().items():
        tag = _tag(jieba_tag)
        if characters.fold(word) != word or any(c not in characters.commonest for c in word):
            continue
        if word in words:
            known = words[word]
            # jieba takes many common words for names.
            tag = known.tag if tag in "NPx" and known.tag != "P" else tag
            words[word] = Entry(max(count, UNCOUNTED), tag, known.reading)
        elif len(word) == 1:
            words[word] = Entry(count, "n" if tag in "NP" else tag)
        elif count >= MIN_COUNT and not _is_phrase(word, tag):
            words[word] = Entry(count, tag)


def _add_numbers(words: dict[str, Entry]) -> None:
    """Numbers are cut into the feet they are spoken in, whatever the corpus happened to hold."""
    for word in [w for w in words if len(w) > 2 and not w.strip(_NUMERALS)]:
        del words[word]
    feet = [digit + unit for digit in _DIGITS + "两" for unit in "十百千万亿"]
    feet += [tens + "十" + digit for tens in ("", *_DIGITS) for digit in _DIGITS]
    for foot in feet:
        words[foot] = Entry(3000 if len(foot) == 2 else 1000, "m")


def _apply_tables(words: dict[str, Entry], characters: Characters) -> None:
    for fields in sources.table("not_words.txt"):
        for word in fields:
            words.pop(word, None)
    phrases, weakened = sources.phrase_readings(), {}
    for strength, *listed in sources.table("tones.txt"):
        for word in listed:
            *head, last = words[word].reading
            full = phrases.get(word, (last,))[-1]
            full = characters.commonest[word[-1]] if full.endswith("5") else full
            last = full if strength == "full" else last[:-1] + "5"
            words[word] = words[word]._replace(reading=(*head, last))
            if strength == "neutral":
                weakened[word] = last
    for word, entry in words.items():  # 男朋友 as 朋友; but 大学生 is 大学 and 生
        if entry.reading and word[-2:] in weakened and word[-2:] not in ("学生", "部分", "地方"):
            words[word] = entry._replace(reading=(*entry.reading[:-1], weakened[word[-2:]]))
    for word, pinyin in sources.pairs("readings.txt"):
        reading = tuple(pinyin.split(","))
        if not sources.fits(word, reading):
            raise SystemExit(f"readings.txt: {pinyin} does not fit {word}")
        known = words.get(word, Entry(0, "n"))
        words[word] = Entry(max(known.frequency, CURATED), known.tag, reading)
    for tag, count, *listed in sources.table("grammar.txt"):
        for word in listed:
            known = words.get(word, Entry(UNCOUNTED, tag))
            words[word] = Entry(max(known.frequency, int(count)), tag, known.reading)


def _add_verse(words: dict[str, Entry], characters: Characters) -> None:
    for line in (line for fields in sources.table("verse.txt") for line in fields):
        text, given = zip(*re.findall(r"(\D)([a-z]+\d)?", line), strict=True)
        reading = tuple(r or characters.commonest[c] for c, r in zip(text, given, strict=True))
        if any(given) and len(text) > 2:
            words["".join(text)] = Entry(CURATED, "i", reading)


def _add_traditional_spellings(
    words: dict[str, Entry], cedict: list[CedictEntry], characters: Characters
) -> None:
    """Words whose traditional spelling does not fold to the simplified one: 看著, 乾淨."""
    for entry in cedict:
        if len(entry.simplified) > 1 and entry.simplified in words:
            respelled = words[entry.simplified]._replace(respelled=True)
            words.setdefault(characters.fold(entry.traditional), respelled)
    for word, known in list(words.items()):
        if len(word) > 1 and "着" in word and known.reading:
            words.setdefault(word.replace("着", "著"), known._replace(respelled=True))


def _parts(word: str, words: dict[str, Entry], total: int) -> list[str]:
    """The likeliest way to make `word` of shorter words."""
    best: list[tuple[float, list[str]]] = [(0.0, [])]
    for end in range(1, len(word) + 1):
        options = []
        for start in range(end == len(word), end):
            part = word[start:end]
            if part in words or len(part) == 1:
                count = words[part].frequency if part in words else 1
                # Two-character parts are far commoner inside words than their counts say.
                cost = math.log(total / count) - 4 * (len(part) == 2)
                cost -= 3 * (len(word) == 3 and end - start == end == 2)  # 2 + 1 is the usual shape
                options.append((best[start][0] + cost, [*best[start][1], part]))
        best.append(min(options))
    return best[-1][1]


def _complete(word: str, words: dict[str, Entry], total: int, characters: Characters) -> Entry:
    entry = words[word]
    parts = _parts(word, words, total) if len(word) > 2 else list(word)
    reading = entry.reading
    if not reading:
        for part in parts:
            alone = "" if characters.is_polyphone(part) else characters.commonest.get(part, "")
            reading += words[part].reading if len(part) > 1 else (alone,)
    sizes = [len(part) for part in parts]
    if entry.tag == "i" and len(word) in (5, 7):  # the feet of a line of verse
        sizes = [2] * (len(word) // 2 - 1) + [3]
    if len(word) <= 4 and sizes not in ([1, 2], [1, 3], [3, 1]):
        sizes = [2, len(word) - 2] if len(word) > 2 else [2]
    splits = sum(1 << sum(sizes[:n]) - 1 for n in range(1, len(sizes)))
    return entry._replace(reading=reading, splits=splits)


def collect(cedict: list[CedictEntry], characters: Characters) -> dict[str, Entry]:
    words = _dictionary_words(cedict, characters)
    _add_counts(words, characters)
    _add_numbers(words)
    _apply_tables(words, characters)
    _add_verse(words, characters)
    _add_traditional_spellings(words, cedict, characters)
    words = {
        word: entry
        for word, entry in words.items()
        if len(word) <= MAX_WORD and all(c in characters.commonest for c in word)
    }
    total = sum(entry.frequency for entry in words.values())
    for word in sorted(words, key=len):
        if len(word) > 1:
            words[word] = _complete(word, words, total, characters)
    return words


def contested() -> list[str]:
    return [word for fields in sources.table("contested.txt") for word in fields]


def with_contested_open(words: dict[str, Entry]) -> dict[str, Entry]:
    opened = dict(words)
    for word in filter(words.__contains__, contested()):
        pairs = zip(word, words[word].reading, strict=True)
        reading = tuple("" if r in examples.taught().get(c, ()) else r for c, r in pairs)
        opened[word] = words[word]._replace(reading=reading)
    return opened
