"""Looks words up in the English dictionary, in place."""

from shengyun.core.formats.language.english import (
    BY_NAME,
    FIRST_GRAPHONE,
    LONGEST_WORD,
    MAX_OUTPUTS,
    WORDS_PER_BLOCK,
    English,
)
from shengyun.core.text.english.strings import String, compare, emptied, extend
from shengyun.native.kernel import Record, Span, Table, clear, kernel, local, room, u8, u16

MISSING, ACRONYM, FOUND = range(3)  # an ACRONYM is said by its letters


class _DictionaryCursor(Record):
    """A place in the dictionary, with the last word decoded, whose start the next may share."""

    end: int  # in the dictionary's `words`, where the next one starts
    graphones: Span[u16] = room(LONGEST_WORD)
    letters: Span[u8] = room(LONGEST_WORD)


@kernel
def phones_of(english: English, sound: int) -> Table[u8]:
    """Returns the phones of a network output, or of a graphone's number plus MAX_OUTPUTS."""
    return english.phones[english.sound_starts[sound] : english.sound_starts[sound + 1]]


@kernel
def _read_next(english: English, word: _DictionaryCursor) -> Table[u8]:
    """Advances `word` to the next word of the dictionary, and returns its letters."""
    words, at = english.words, word.end + 1
    count = words[word.end] % FIRST_GRAPHONE
    while words[at] >= FIRST_GRAPHONE and count < LONGEST_WORD:
        graphone = words[at]
        if graphone >= 0x80:
            at += 1
            graphone = (graphone & 0x1F) << 6 | words[at] & 0x3F
        word.graphones[count], word.letters[count] = graphone, english.letters[graphone]
        at, count = at + 1, count + 1
    word.end = at
    return word.letters[:count]


@kernel
def look_up(english: English, lower: Table[u8], phones: String) -> int:
    """Looks up a word in small letters, and returns MISSING, ACRONYM or FOUND.

    If it is FOUND, its phones are appended to `phones`.
    """
    word, low, high = local(_DictionaryCursor), 0, len(english.blocks)
    clear(word)
    while high - low > 1:
        middle = (low + high) // 2
        word.end = english.blocks[middle]
        is_later = compare(_read_next(english, word), lower) > 0
        low, high = (low, middle) if is_later else (middle, high)
    word.end = english.blocks[low]
    for _ in range(WORDS_PER_BLOCK if len(lower) else 0):
        if compare(_read_next(english, word), lower) == 0:
            if phones_of(english, MAX_OUTPUTS + word.graphones[0])[0] == BY_NAME:
                return ACRONYM
            for graphone in word.graphones[: len(lower)]:
                extend(phones, phones_of(english, MAX_OUTPUTS + graphone))
            return FOUND
    return MISSING


@kernel
def entry_kind(english: English, lower: Table[u8]) -> int:
    """Returns whether a word in small letters is MISSING, an ACRONYM or FOUND."""
    return look_up(english, lower, emptied(local(String)))
