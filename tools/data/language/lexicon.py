"""Makes the tables of `core/formats/language/lexicon.py`."""

from array import array
from itertools import groupby

from shengyun.core.formats.language.lexicon import LAST_ENTRY, PAGE_BITS, Character, Form
from shengyun.core.formats.language.polyphones import UNKNOWN_ROW
from shengyun.core.phonology.sounds import syllable_code
from tools.data.language import lexicon_source as source
from tools.data.language import rules
from tools.data.language.kept import Kept

_PAGE = 1 << PAGE_BITS


def _characters(kept: Kept) -> tuple[list[Character], dict[str, int]]:
    """And the number of each. One of which only its reading is known shares that reading's."""
    codes = source.sections()["codes"].cast("I")
    polyphones = {character: n for n, (character, _) in enumerate(source.polyphones(), 1)}
    columns = map(source.character_field, range(source.CANDIDATES))
    known = list(zip(map(chr, codes), *columns, strict=True))
    unknown, known = known[0], [fields for fields in known if kept.has_character(fields[0])]
    simple_forms = {chr(codes[s]) for c, s, *_ in known if chr(codes[s]) != c}
    needed = {*"".join(kept.words), *polyphones, *filter(kept.describes, simple_forms)}
    rows, numbers, shared = list[Character](), dict[str, int](), dict[int, int]()
    for character, simple, reading, pinned, grammar, _, _, row in known:
        if chr(codes[simple]) != character and not pinned:
            continue
        row = kept.rows.get(row, UNKNOWN_ROW)
        if not (kept.describes(character) or character in needed):
            grammar = unknown[4]
        own = Character(ord(character), 0, len(rows), reading, pinned, grammar, row)
        own.polyphone = polyphones.get(character, 0)
        if (row, grammar, pinned) == (UNKNOWN_ROW, unknown[4], 0) and character not in needed:
            own.code, numbers[character] = 0, shared.setdefault(reading, len(rows))
        if numbers.setdefault(character, len(rows)) == len(rows):
            rows.append(own)
    for character, simple, *_ in known:
        if number := numbers.get(chr(codes[simple])):
            rows[numbers.setdefault(character, number)].simplified = number
    return rows, numbers


def _entry(
    word: str, given: source.Word, own: list[Character], forms: dict[bytes, int]
) -> tuple[int, list[int]]:
    """The number of its form, which is added to `forms`, and its listed readings."""
    listed = {at: name for at, name in enumerate(given.readings) if name != own[at].reading}
    form = Form(given.grammar, len(word), len(word) - 1 + len(listed))
    form.splits, form.listed = given.shape >> source.SPLITS_SHIFT, sum(1 << at for at in listed)
    return forms.setdefault(bytes(form), len(forms)), list(listed.values())


def _word_tables(
    words: dict[str, source.Word], rows: list[Character], numbers: dict[str, int]
) -> dict[str, bytes]:
    """Also tells each character where its block is."""
    table, forms = array("H", [0]), dict[bytes, int]()  # the block of those that begin no word
    for first, block in groupby(words, lambda word: word[0]):
        groups = {second: list(group) for second, group in groupby(block, lambda word: word[1])}
        rows[numbers[first]].block = len(table)
        entries, offsets = list[int](), list[int]()
        for group in groups.values():
            own: list[int] = []
            for word in group:
                form, listed = _entry(word, words[word], [rows[numbers[c]] for c in word], forms)
                own += (
                    form + LAST_ENTRY * (word == group[-1]),
                    *map(numbers.__getitem__, word[2:]),
                )
                own += listed
            offsets.append(own.pop() if len(own) == 1 else 1 + 2 * len(groups) + len(entries))
            entries += own
        if max(len(forms), 1 + 2 * len(groups) + len(entries)) >= LAST_ENTRY:
            raise ValueError(f"there are too many forms, or words that begin with {first}")
        table.extend((len(groups), *map(numbers.__getitem__, groups), *offsets, *entries))
    return {"words": table.tobytes(), "forms": b"".join(forms)}


def _pages(numbers: dict[str, int]) -> dict[str, bytes]:
    pages: dict[tuple[int, ...], int] = {(0,) * _PAGE: 0}
    places = [
        pages.setdefault(tuple(numbers.get(chr(start + n), 0) for n in range(_PAGE)), len(pages))
        for start in range(0, ord(max(numbers)) + 1, _PAGE)
    ]
    listed = (number for page in pages for number in page)
    return {"pages": array("H", places).tobytes(), "numbers": array("H", listed).tobytes()}


def tables(kept: Kept) -> dict[str, bytes]:
    rows, numbers = _characters(kept)
    sounds = (syllable_code(name) if name else 0 for name in source.syllables())
    return {
        **_word_tables(kept.words, rows, numbers),
        "characters": b"".join(map(bytes, rows)),
        "sounds": array("H", sounds).tobytes(),
        **_pages(numbers),
        **rules.tables(),
    }
