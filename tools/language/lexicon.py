"""Makes the tables of `core/language/lexicon.py`."""

from array import array
from bisect import bisect_left

from language import lexicon_source as source
from language import rules
from shengyun.core.language.lexicon import PAGE_BITS, Character
from shengyun.core.sounds import syllable_code


def _characters() -> bytes:
    numbers = {character: n for n, (character, _) in enumerate(source.polyphones(), 1)}
    columns = map(source.character_field, range(source.CANDIDATES))
    return b"".join(
        bytes(Character(code, low | high << 16, *forms, row, numbers.get(chr(code), 0)))
        for code, *forms, low, high, row in zip(
            source.sections()["codes"].cast("I"), *columns, strict=True
        )
    )


def tables() -> dict[str, bytes]:
    codes = source.sections()["codes"].cast("I")
    pages = (bisect_left(codes, start) for start in range(0, codes[-1] + 1, 1 << PAGE_BITS))
    sounds = (syllable_code(name) if name else 0 for name in source.syllables())
    return {
        "pages": array("H", pages).tobytes(),
        "characters": _characters(),
        "words": bytes(source.sections()["words"]),
        "sounds": array("H", sounds).tobytes(),
        **rules.tables(),
    }
