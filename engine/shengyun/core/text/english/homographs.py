"""Words with two readings, told apart by the words beside them."""

from shengyun.core.language.english import AS_NOUN, AS_VERB, HOMOGRAPH_CUES, English
from shengyun.core.text.english.inflections import add_ending
from shengyun.core.text.english.strings import String, ends_with, extend, is_listed, listed
from shengyun.native.kernel import Table, kernel, u8


@kernel
def _is_in(english: English, word: Table[u8], cues: int) -> bool:
    return not cues or cues in listed(english, HOMOGRAPH_CUES, word)


@kernel
def choose_reading(
    english: English,
    earlier: Table[u8],
    before: Table[u8],
    word: Table[u8],
    after: Table[u8],
    phones: String,
) -> bool:
    """Four words in a row, in small letters. False leaves the dictionary's reading of `word`."""
    has_ending = ends_with(word, b"s") and not is_listed(english, AS_VERB, word)
    stem = word[: len(word) - has_ending]
    if not is_listed(english, AS_VERB, stem):
        return False
    for rule in english.homograph_rules:
        fits = _is_in(english, word, rule.word) and _is_in(english, earlier, rule.earlier)
        if fits and _is_in(english, before, rule.before) and _is_in(english, after, rule.after):
            if rule.reading not in (AS_NOUN, AS_VERB):
                return False
            extend(phones, listed(english, rule.reading, stem))
            if has_ending and phones.count:
                add_ending(english, b"s", phones)
            return phones.count > 0
    return False
