"""Handles short strings of ASCII letters or English phones, and looks them up in word lists.

A list is named by `which`, one of the numbers in `formats/language/english.py`.
"""

from shengyun.core.formats.language.english import English
from shengyun.native.kernel import Record, Span, Table, kernel, room, u8

LONGEST_STRING = 128
LOWERCASE_BIT = 32  # the bit that a small letter has, and the apostrophe too
APOSTROPHE = ord("'")


class String(Record):
    """A string of letters or phones with a fixed capacity. What does not fit is dropped."""

    count: int
    items: Span[u8] = room(LONGEST_STRING)


@kernel
def emptied(string: String) -> String:
    """Empties a string, and returns it."""
    string.count = 0
    return string


@kernel
def contents(string: String) -> Table[u8]:
    """Returns a string's items, as a table that reads as zeros outside its ends."""
    return string.items[: string.count]


@kernel
def append(string: String, item: int) -> None:
    """Appends one item, unless the string is full."""
    if string.count < LONGEST_STRING:
        string.items[string.count] = item
        string.count += 1


@kernel
def extend(string: String, items: Table[u8]) -> None:
    """Appends as many of the items as fit."""
    for item in items[:LONGEST_STRING]:
        append(string, item)


@kernel
def lowered(word: Table[u8], lower: String) -> Table[u8]:
    """Writes `word` to `lower` in small letters, and returns those."""
    lower.count = 0
    for letter in word:
        append(lower, letter | LOWERCASE_BIT)
    return contents(lower)


@kernel
def compare(left: Table[u8], right: Table[u8]) -> int:
    """Returns a number below 0 if `left` sorts first, 0 if the two are equal, and else above 0."""
    for at in range(min(len(left), len(right))):
        if left[at] != right[at]:
            return left[at] - right[at]
    return len(left) - len(right)


@kernel
def is_same(left: Table[u8], right: Table[u8]) -> bool:
    """Returns whether two strings are equal."""
    return len(left) == len(right) and compare(left, right) == 0


@kernel
def ends_with(word: Table[u8], ending: Table[u8]) -> bool:
    """Returns whether `word` ends with `ending`."""
    return is_same(word[len(word) - len(ending) :], ending)


@kernel
def rfind(word: Table[u8], part: Table[u8]) -> int:
    """Returns the index where `part` last starts in `word`, or -1."""
    at = len(word) - len(part)
    while at >= 0 and compare(word[at : at + len(part)], part):
        at -= 1
    return max(at, -1)


@kernel
def is_capital(letter: int) -> bool:
    """Returns whether a letter is an ASCII capital."""
    return ord("A") <= letter <= ord("Z")


@kernel
def count_capitals(word: Table[u8]) -> int:
    """Returns the number of capitals in a word."""
    count = 0
    for letter in word:
        count += is_capital(letter)
    return count


@kernel
def is_upper(word: Table[u8]) -> bool:
    """Returns whether a word has a capital, and no small letter."""
    small = 0
    for letter in word:
        small += letter >= ord("a")
    return small == 0 and count_capitals(word) > 0


@kernel
def is_title(word: Table[u8]) -> bool:
    """Returns whether a word's first letter is its only capital."""
    return is_capital(word[0]) and count_capitals(word) == 1


@kernel
def key_of(english: English, entry: int) -> Table[u8]:
    """Returns the key of a list's entry, given its index in `english.entries`."""
    return english.text[english.entries[entry].key : english.entries[entry].value]


@kernel
def value_of(english: English, entry: int) -> Table[u8]:
    """Returns the value of a list's entry: letters, phones, or syllables of two bytes."""
    return english.text[english.entries[entry].value : english.entries[entry + 1].key]


@kernel
def _find(english: English, which: int, key: Table[u8]) -> int:
    """Returns the index of a list's entry for `key`, by binary search, or -1."""
    low, high = english.list_starts[which], english.list_starts[which + 1]
    while low < high:
        middle = (low + high) // 2
        order = compare(key_of(english, middle), key)
        if order == 0:
            return middle
        low, high = (middle + 1, high) if order < 0 else (low, middle)
    return -1


@kernel
def is_listed(english: English, which: int, key: Table[u8]) -> bool:
    """Returns whether a list has `key`."""
    return _find(english, which, key) >= 0


@kernel
def list_value(english: English, which: int, key: Table[u8]) -> Table[u8]:
    """Returns a list's value for `key`, which is empty if the list lacks it."""
    entry = _find(english, which, key)
    return value_of(english, entry) if entry >= 0 else key[:0]
