"""Makes the tables of `core/language/lexicon.py`."""

from array import array
from itertools import groupby

from language import lexicon_source as source
from language import rules
from shengyun.core.language.lexicon import PAGE_BITS, Character
from shengyun.core.language.polyphones import UNKNOWN_ROW
from shengyun.core.sounds import syllable_code

_PAGE = 1 << PAGE_BITS


def _characters(in_words: set[str]) -> tuple[list[Character], dict[str, int]]:
    """And the number of each. One of which only its reading is known shares that reading's."""
    codes = source.sections()["codes"].cast("I")
    polyphones = {character: n for n, (character, _) in enumerate(source.polyphones(), 1)}
    columns = map(source.character_field, range(source.CANDIDATES))
    known = list(zip(map(chr, codes), *columns, strict=True))
    needed = in_words | {*polyphones, *(chr(codes[s]) for c, s, *_ in known if chr(codes[s]) != c)}
    rows, numbers, shared = list[Character](), dict[str, int](), dict[int, int]()
    for character, simple, reading, pinned, grammar, _, _, row in known:
        own = Character(ord(character), 0, len(rows), reading, pinned, grammar, row)
        own.polyphone, is_plain = (
            polyphones.get(character, 0),
            (row, grammar) == (UNKNOWN_ROW, known[0][4]),
        )
        if chr(codes[simple]) != character and not pinned:
            continue
        if is_plain and not pinned and character not in needed:
            own.code, numbers[character] = 0, shared.setdefault(reading, len(rows))
        if numbers.setdefault(character, len(rows)) == len(rows):
            rows.append(own)
    for character, simple, *_ in known:
        number = numbers[chr(codes[simple])]
        rows[numbers.setdefault(character, number)].simplified = number
    return rows, numbers


def _word_table(
    words: dict[str, source.Word], rows: list[Character], numbers: dict[str, int]
) -> bytes:
    """Also tells each character where its block is."""
    table = array("H", [0, 0])  # the block of a character that begins no word
    for first, block in groupby(words, lambda word: word[0]):
        groups = {second: list(group) for second, group in groupby(block, lambda word: word[1])}
        rows[numbers[first]].block = len(table)
        entries, offsets = list[int](), [2 + 2 * len(groups)]
        for group in groups.values():
            for word in group:
                shape, grammar, readings = words[word]
                entries += (shape, grammar, *map(numbers.__getitem__, word[2:]), *readings)
            offsets.append(offsets[0] + len(entries))
        table.extend((len(groups), *map(numbers.__getitem__, groups), *offsets, *entries))
    return table.tobytes()


def _pages(numbers: dict[str, int]) -> dict[str, bytes]:
    pages: dict[tuple[int, ...], int] = {(0,) * _PAGE: 0}
    places = [
        pages.setdefault(tuple(numbers.get(chr(start + n), 0) for n in range(_PAGE)), len(pages))
        for start in range(0, ord(max(numbers)) + 1, _PAGE)
    ]
    listed = (number for page in pages for number in page)
    return {"pages": array("H", places).tobytes(), "numbers": array("H", listed).tobytes()}


def tables() -> dict[str, bytes]:
    words = source.words()
    rows, numbers = _characters(set("".join(words)))
    sounds = (syllable_code(name) if name else 0 for name in source.syllables())
    return {
        "words": _word_table(words, rows, numbers),
        "characters": b"".join(map(bytes, rows)),
        "sounds": array("H", sounds).tobytes(),
        **_pages(numbers),
        **rules.tables(),
    }
