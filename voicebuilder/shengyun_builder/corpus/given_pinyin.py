"""Reads a corpus's pinyin, and shares it out over a text that may hold Latin words and digits."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple
from unicodedata import normalize

from shengyun.core.phonology import sounds
from shengyun.core.phonology.phones import is_pinyin, syllables
from shengyun.core.text.clause.positions import LATIN, Position
from shengyun.core.text.input.cells import Cell
from shengyun.core.text.lexicon.parse_errors import ARPABET, PINYIN
from shengyun.documents.items import Reading
from shengyun.documents.shapes import is_han
from shengyun.errors import TextError
from shengyun.native.kernel import array_of, u16
from shengyun.runtime.library import kernels
from shengyun.runtime.reading_syntax import as_items, parse_reading

TAIL = sounds.syllable_name(sounds.TAIL)
HAN = re.compile("[\u3400-\u9fff]")
_WORD = re.compile(r"(?:[uU]:|[^\W_])+")
_ARPABET = re.compile(r"(?:[A-Z]{1,2}[012]?(?:[ .]+|$))+")
_CHINESE, _NUMBER, _LATIN = range(3)


class _Piece(NamedTuple):
    """Neighbouring syllables of one kind, as the front end reads them."""

    kind: int
    text: str
    readings: list[str]
    start: int
    end: int
    vowels: int  # of a Latin piece


def _with_tail(reading: str) -> str:
    """`nar3` for `na3`, or "" if the syllable cannot take a tail."""
    joined = f"{reading[:-1]}r{reading[-1:]}"
    return joined if is_pinyin(joined) and joined[:-1] not in syllables() else ""


def _by_character(text: str, items: list[str]) -> list[str]:
    """`nar3` over 哪儿 is `na3 r5`."""
    cells, parted = array_of(Cell, (Cell(plain=ord(c)) for c in text)), array_of(u16, len(text) + 2)
    count = kernels.split_erhua(cells, array_of(u16, map(sounds.syllable_code, items)), parted)
    return list(map(sounds.syllable_name, parted[:count]))


def parse_given(pinyin: str, text: str) -> list[str]:
    """Numbered syllables, and words of ARPAbet. Words that are copied from `text` are left out."""
    written = normalize("NFKC", text)
    words = re.findall("[A-Za-z0-9]+", written)
    parts = re.findall("[A-Z]?[a-z]+|[A-Z]+|[0-9]+", written) + re.findall("[A-Z]", written)
    copied = {word.lower() for word in words + parts}
    items: list[str] = []
    for stretch in normalize("NFKC", pinyin).split("/"):
        if "/" in pinyin and _ARPABET.fullmatch(stretch.strip()):
            items += sounds.names_of(parse_reading(stretch, ARPABET))
            continue
        for word in _WORD.findall(stretch):
            # Baker writes a third tone changed by sandhi as 6.
            numbered = re.sub("(?<=[a-z:ü])6", "2", word)
            if is_pinyin(numbered):
                items.append(numbered)
            elif word.lower() in copied:
                continue
            elif word not in ("r", TAIL):
                items += sounds.names_of(parse_reading(numbered, PINYIN))
            elif items and _with_tail(items[-1]):
                items[-1] = _with_tail(items[-1])
            else:
                items.append(TAIL)
    return items


def looks_like_pinyin(cell: str, text: str = "") -> bool:
    """Whether `cell` is pinyin with tones. `male1` is not: it would begin with a neutral tone."""
    try:
        items = [] if HAN.search(cell) else parse_given(cell, text)
    except TextError:
        return False
    return bool(items) and (items[0][-1] != "5" or bool(re.match(r"\W*[A-Za-z]+[05]", cell)))


def _pieces(plain: str, clause: list[Position]) -> Iterator[_Piece]:
    def kind(position: Position) -> int:
        return (
            _LATIN
            if position.plain == LATIN
            else _CHINESE
            if is_han(plain[position.start])
            else _NUMBER
        )

    for found, group in groupby(clause, kind):
        own = list(group)
        text, readings = (
            "".join(chr(p.plain) for p in own),
            [sounds.syllable_name(p.reading) for p in own],
        )
        yield _Piece(
            found, text, readings, own[0].start, own[-1].end, sum(p.syllables for p in own)
        )


def _shares(piece: _Piece, items: list[str]) -> Iterator[tuple[int, list[str], float]]:
    """Each count of leading items that could be the piece's, with its readings and their cost."""
    if piece.kind != _CHINESE:
        yield 0, [], 0.1
    if piece.kind == _LATIN:
        for count in range(1, min(len(items), 2 * len(piece.text) + 2) + 1):
            if 2 * count > piece.vowels or items[0].isupper():
                yield count, items[:count], 0.01 * abs(count - len(piece.text))
        return
    for count in range(len(piece.text) - piece.text.count("儿"), len(piece.text) + 1):
        is_pinyin_only = count <= len(items) and all(map(str.islower, items[:count]))
        readings = _by_character(piece.text, items[:count]) if is_pinyin_only else []
        if len(readings) == len(piece.text):
            pairs = zip(readings, piece.readings, strict=True)
            yield count, readings, sum(ours[:-1] != theirs[:-1] for ours, theirs in pairs)


def _sounds(items: list[str]) -> list[int]:
    return [s for item in items for s in parse_reading(item, ARPABET if item.isupper() else PINYIN)]


def fit_pinyin(
    plain: str, clauses: list[list[Position]], pinyin: str
) -> tuple[list[str], list[Reading]]:
    """A reading for each Chinese syllable, and for each Latin stretch that has its own.

    Pinyin may leave out Latin words and digits, so it is divided where it agrees best with the
    front end's readings.
    """
    items = parse_given(pinyin, plain)
    pieces = [p for clause in clauses for p in _pieces(plain, clause)]
    best: dict[int, tuple[float, list[list[str]]]] = {0: (0.0, [])}  # by the items taken
    for piece in pieces:
        before, best = best, {}
        for taken, (cost, shares) in before.items():
            for count, share, more in _shares(piece, items[taken:]):
                if taken + count not in best or cost + more < best[taken + count][0]:
                    best[taken + count] = cost + more, [*shares, share]
    expected = sum(r != TAIL for p in pieces if p.kind != _LATIN for r in p.readings)
    misfit = TextError(f"the text has {expected} syllables but its pinyin has {len(items)}")
    if len(items) not in best:
        raise misfit
    cost, shares = best[len(items)]
    shared = list(zip(pieces, shares, strict=True))
    # A stray or missing syllable must not pass for a Latin word or a number, and shift the rest.
    if any(bool(share) == (p.kind == _LATIN) for p, share in shared) and cost >= 2 + expected // 15:
        raise misfit
    readings = [r for p, share in shared if p.kind != _LATIN for r in share or p.readings]
    respelled = [
        item
        for piece, share in shared
        if piece.kind == _LATIN
        for item in as_items(plain[piece.start : piece.end], _sounds(share), piece.start, piece.end)
    ]
    return readings, respelled
