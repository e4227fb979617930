"""Pronounces a word that the dictionary lacks from its parts: endings, prefixes and compounds.

Words are in small letters. A function that returns True has appended to `phones`, and one that
returns False has not.
"""

from shengyun.core.formats.language.english import (
    BRITISH,
    CLITICS,
    COMMON,
    ENDINGS,
    PREFIXES,
    SHORT_PARTS,
    English,
)
from shengyun.core.phonology.sounds import PRIMARY, SECONDARY, STRESS_MASK, phone_code
from shengyun.core.text.english.dictionary import FOUND, look_up
from shengyun.core.text.english.strings import (
    String,
    append,
    emptied,
    ends_with,
    extend,
    held,
    is_listed,
    is_same,
    key_of,
    last_place,
    listed,
    value_of,
)
from shengyun.core.text.english.syllabification import is_vowel
from shengyun.native.kernel import Table, kernel, local, u8

_HISSING = bytes(map(phone_code, "S Z SH ZH CH JH".split()))
_VOICELESS = bytes(map(phone_code, "P T K F TH S SH CH".split()))
_S, _Z, _T, _D, _L, _IH0, _AH0 = map(phone_code, "S Z T D L IH0 AH0".split())
_SHORTEST_STEM, _SHORTEST_PART = 3, 4
_LONGEST_AFFIX = 5


@kernel
def add_ending(english: English, ending: Table[u8], phones: String) -> None:
    """Appends an ending's phones, in the form that suits the stem's last phone.

    `ending` is its spelling, and is one of ENDINGS or CLITICS.
    """
    last, clitic = held(phones)[phones.count - 1], listed(english, CLITICS, ending)
    if is_same(ending, b"s") or is_same(ending, b"es"):
        if last in _HISSING:
            append(phones, _IH0)
        append(phones, _S if last in _VOICELESS and last not in _HISSING else _Z)
    elif is_same(ending, b"ed"):
        if last in (_T, _D):
            append(phones, _IH0)
        append(phones, _T if last in _VOICELESS and last != _T else _D)
    elif len(clitic):
        if not (is_vowel(last) or is_vowel(clitic[0])):
            append(phones, _AH0)
        extend(phones, clitic)
    else:
        sounds = listed(english, ENDINGS, ending)
        extend(phones, sounds[int(last == _L and is_same(ending, b"ly")) :])


@kernel
def _known(
    english: English, head: Table[u8], tail: Table[u8], endings: int, phones: String
) -> bool:
    """Looks up `head` plus `tail` as a dictionary word with at most `endings` endings."""
    word = emptied(local(String))
    extend(word, head)
    extend(word, tail)
    if word.count < _SHORTEST_STEM:
        return False
    is_found = look_up(english, held(word), phones) == FOUND
    return is_found or _inflected(english, held(word), endings, phones)


@kernel
def _stem(english: English, rest: Table[u8], ending: Table[u8], more: int, phones: String) -> bool:
    """Looks up the stem that is spelled `rest` before `ending`. It may have `more` endings.

    It undoes a change of y to i, a doubled consonant or a dropped e.
    """
    size = len(rest)
    last, shorter, is_s = rest[size - 1], rest[: size - 1], is_same(ending, b"s")
    may_be_y = last == ord("i") and not (is_s or is_same(ending, b"ing"))
    if may_be_y and _known(english, shorter, b"y", more, phones):
        return True
    if is_same(ending, b"es"):
        hisses = last in b"sxzo" or ends_with(rest, b"ch") or ends_with(rest, b"sh")
        return hisses and _known(english, rest, b"", more, phones)
    if ending[0] not in b"aei":
        return not (is_s and last == ord("s")) and _known(english, rest, b"", more, phones)
    is_doubled = last == rest[size - 2]
    has_one_vowel = rest[size - 2] in b"aeiouy" and rest[size - 3] not in b"aeiou"
    is_likely_changed = last not in b"lsf" if is_doubled else has_one_vowel
    if not is_likely_changed and _known(english, rest, b"", more, phones):
        return True
    if _known(english, shorter if is_doubled else rest, b"" if is_doubled else b"e", more, phones):
        return True
    return is_likely_changed and _known(english, rest, b"", more, phones)


@kernel
def _inflected(english: English, word: Table[u8], endings: int, phones: String) -> bool:
    """Tries a word as a known stem with from one to `endings` endings."""
    for size in range(1, min(_LONGEST_AFFIX, len(word) - 1) + 1 if endings else 0):
        rest, ending = word[: len(word) - size], word[len(word) - size :]
        if is_listed(english, ENDINGS, ending) and _stem(
            english, rest, ending, endings - 1, phones
        ):
            add_ending(english, ending, phones)
            return True
    return False


@kernel
def _respelled(english: English, word: Table[u8], phones: String) -> bool:
    """Tries a word with a British spelling changed to the dictionary's."""
    head = local(String)
    for entry in range(english.list_starts[BRITISH], english.list_starts[BRITISH + 1]):
        at = last_place(word, key_of(english, entry))
        if at >= _SHORTEST_STEM:
            extend(emptied(head), word[:at])
            extend(head, value_of(english, entry))
            if _known(english, held(head), word[at + len(key_of(english, entry)) :], 1, phones):
                return True
    return False


@kernel
def _part(english: English, word: Table[u8], phones: String) -> bool:
    """Looks up one part of a compound or a prefixed word.

    Only common words count, since most others in the dictionary are rare names.
    """
    if len(word) < _SHORTEST_PART:
        return is_listed(english, SHORT_PARTS, word) and _known(english, word, b"", 0, phones)
    ending = ends_with(word, b"s") + 2 * ends_with(word, b"ed") + 3 * ends_with(word, b"ing")
    stem = word[: len(word) - ending]
    is_common = is_listed(english, COMMON, word) or is_listed(english, COMMON, stem)
    return is_common and _known(english, word, b"", 1, phones)


@kernel
def _prefixed(english: English, word: Table[u8], phones: String) -> bool:
    """Tries a word as a listed prefix and a common word."""
    start = phones.count
    for size in range(1, min(_LONGEST_AFFIX, len(word) - _SHORTEST_PART) + 1):
        extend(phones, listed(english, PREFIXES, word[:size]))
        if phones.count > start and _part(english, word[size:], phones):
            return True
        phones.count = start
    return False


@kernel
def _compound(english: English, word: Table[u8], phones: String) -> bool:
    """Tries a word as two common words. The most even cut wins, and the first takes the stress."""
    start = phones.count
    for gap in range(len(word) % 2, len(word) - 2 * _SHORTEST_STEM + 1, 2):
        for cut in ((len(word) - gap) // 2, (len(word) + gap) // 2):
            if _part(english, word[:cut], phones):
                middle = phones.count
                if _part(english, word[cut:], phones):
                    for at in range(middle, phones.count):
                        if phones.items[at] & STRESS_MASK == PRIMARY:
                            phones.items[at] += SECONDARY - PRIMARY
                    return True
                phones.count = start
    return False


@kernel
def derive(english: English, word: Table[u8], phones: String) -> bool:
    """Appends the phones of a word that is made of known parts, and returns whether it is."""
    return (
        _inflected(english, word, 2, phones)
        or _respelled(english, word, phones)
        or _prefixed(english, word, phones)
        or _compound(english, word, phones)
    )


@kernel
def after_letters(english: English, word: Table[u8], phones: String) -> int:
    """Finds a common word after a few letters, as in vscode or xterm, and appends its phones.

    Returns how many letters come before it, or 0 if there is no such word.
    """
    for cut in range(1, _SHORTEST_PART):
        if _part(english, word[cut:], phones):
            return cut
    return 0
