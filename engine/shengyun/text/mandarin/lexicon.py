"""The compiled lexicon, mapped and used in place."""

import itertools
from array import array
from bisect import bisect_left
from codecs import utf_32_le_encode
from collections.abc import Sequence
from functools import cache
from zlib import crc32

from shengyun import old_native as native
from shengyun.resources import data_path
from shengyun.text.mandarin import lexicon_format as lf
from shengyun.text.mapped import map_sections

_CALLS, _CALLS_TO_A_RELEASE = itertools.count(1), 3
NO_CHOICES = ((), lf.UNTAUGHT, 0.0)


class Word:
    """`text` is in simplified characters, and `start` is an index into the clause.

    Bit i of `splits` is set if a part of the word ends at its character i (纸|老虎).
    """

    __slots__ = ("end", "splits", "start", "tag", "text")

    def __init__(self, text: str, start: int, tag: str, splits: int = 0) -> None:
        self.text = text
        self.start = start
        self.end = start + len(text)
        self.tag = tag
        self.splits = splits


class Analysis:
    """A clause as words. The other lists have an item for each character; no reading is ""."""

    __slots__ = ("certainty", "readings", "text", "words")

    def __init__(
        self, text: str, words: list[Word], readings: list[str], certainty: list[int]
    ) -> None:
        self.text = text
        self.words = words
        self.readings = readings
        self.certainty = certainty


class _Lexicon:
    def __init__(self, path: str) -> None:
        self.sections = map_sections(path, "lexicon", lf.MAGIC, lf.SECTIONS)
        self.syllables = str(self.sections["syllables"], "ascii").split(" ")
        self.dictionary = self._regions("codes characters words")
        self.network = self._regions("codes characters candidates embeddings weights")
        self.meanings = self._regions("codes characters meanings")
        self.lessons = self._regions("affinities lessons clues")

    def _regions(self, names: str) -> list[native.Region]:
        return [native.Region(self.sections[name]) for name in names.split()]


@cache
def _lexicon() -> _Lexicon:
    return _Lexicon(data_path("text", "lexicon.bin"))


def analyse(text: str, cuts: Sequence[int] = ()) -> Analysis:
    """Words and dictionary readings. A word begins at each index in `cuts`."""
    lexicon, count = _lexicon(), len(text)
    flags = native.zeros("B", count)
    for cut in cuts:
        if cut < count:
            flags[cut] = 1
    results = native.zeros("i", count * lf.RESULT_FIELDS)
    codes, scratch = code_points(text), native.zeros("i", 4 * count + 1)
    native.call("segment_words", *lexicon.dictionary, codes, flags, scratch, results)
    if next(_CALLS) % _CALLS_TO_A_RELEASE == 0:
        native.release_pages(lexicon.dictionary[-1])
    folded = results[lf.FOLDED_CODE :: lf.RESULT_FIELDS]
    if folded != codes:
        text = "".join(map(chr, folded))
    words, start = [], 0
    while start < count:
        row = start * lf.RESULT_FIELDS
        end = start + results[row + lf.WORD_LENGTH]
        tag = lf.TAGS[results[row + lf.WORD_TAG]]
        words.append(Word(text[start:end], start, tag, results[row + lf.WORD_SPLITS]))
        start = end
    names = lexicon.syllables
    readings = [names[reading] for reading in results[lf.FOUND_READING :: lf.RESULT_FIELDS]]
    return Analysis(text, words, readings, results[lf.CERTAINTY :: lf.RESULT_FIELDS].tolist())


@cache
def choices_of(character: str) -> tuple[tuple[str, ...], int, float]:
    """Its readings, the first of their lessons, and the weight of the network beside those."""
    lexicon = _lexicon()
    codes, table = lexicon.sections["codes"].cast("I"), lexicon.sections["characters"].cast("H")
    number = bisect_left(codes, ord(character))
    start = table[number * lf.CHARACTER_FIELDS + lf.CANDIDATES]
    if start in (lf.SETTLED, lf.RULED):
        return NO_CHOICES
    record = lexicon.sections["candidates"].cast("H")[start:]
    readings = tuple(lexicon.syllables[n] for n in record[3 : 3 + 3 * record[0] : 3])
    return readings, record[1], record[2] / lf.TRUST_SCALE


def network_scores(text: str, places: Sequence[int]) -> "array[float]":
    """MOST_CHOICES for each of the ascending `places`; -inf for a reading that it lacks."""
    scratch = native.zeros("f", lf.GATES + (2 + len(places)) * lf.HIDDEN)
    scores, given = native.zeros("f", len(places) * lf.MOST_CHOICES), array("i", places)
    native.call("run_network", *_lexicon().network, code_points(text), given, scratch, scores)
    return scores


def meanings_round(text: str, at: int) -> "array[float]":
    views = native.zeros("f", lf.VIEWS * lf.MEANING)
    native.call("view_meanings", *_lexicon().meanings, code_points(text), at, views)
    return views


def clue_scores(text: str, at: int, clues: list[str]) -> "array[float]":
    """For each reading of a character that has lessons."""
    readings, first, _ = choices_of(text[at])
    keys, scores = array("I", map(crc32, map(str.encode, clues))), native.zeros("f", len(readings))
    native.call("weigh_clues", *_lexicon().lessons, first, keys, meanings_round(text, at), scores)
    return scores


def code_points(text: str) -> "array[int]":
    return array("I", utf_32_le_encode(text, "surrogatepass")[0])


def frequent_words(count: int) -> list[tuple[str, float]]:
    """Up to `count` words with their relative frequencies, most frequent first."""
    from math import exp

    sections = _lexicon().sections
    codes, index = sections["codes"].cast("I"), sections["frequent"].cast("I")
    characters, records = sections["characters"].cast("H"), sections["words"].cast("H")
    found = []
    for rank in range(min(count, len(index) // 2)):
        (second, first), record = divmod(index[2 * rank], 65536), index[2 * rank + 1]
        if record:
            rest = records[record + 2 : record + (records[record] & lf.LENGTH_MASK)]
            ids, grammar = [first, second, *rest], records[record + 1]
        else:
            ids, grammar = [first], characters[first * lf.CHARACTER_FIELDS + lf.GRAMMAR]
        frequency = exp(-(grammar >> lf.TAG_BITS) / lf.COST_PER_NAT)
        found.append(("".join(chr(codes[number]) for number in ids), frequency))
    return found
