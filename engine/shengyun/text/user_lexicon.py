"""A user's own readings, which win over the built-in ones."""

import os
from collections.abc import Iterator, Mapping, Sized

from shengyun.errors import TextError
from shengyun.text.clause_reader import is_han
from shengyun.text.mandarin.erhua import separate_tails
from shengyun.text.mandarin.lexicon import analyse

MAX_WORD_LENGTH = 32
_SEPARATORS = "\t=＝,，;；|"
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u00ad"))


class UserLexicon:
    """Chinese words match in simplified or traditional characters, the longest first."""

    def __init__(self, entries: Mapping[str, str] | None = None) -> None:
        self.overrides: dict[str, tuple[str, ...]] = {}  # not all Chinese, or said in English
        self._words: dict[str, list[str]] = {}
        self._lengths: dict[str, list[int]] = {}  # by first character, longest first
        if entries is None or (isinstance(entries, Sized) and not len(entries)):
            return
        if not hasattr(entries, "items"):
            raise TextError(
                f"a lexicon is made from a dictionary, not {type(entries).__name__}; "
                "UserLexicon.load reads a file"
            )
        for word, pinyin in entries.items():
            try:
                self._add(word, pinyin)
            except TextError as error:
                raise TextError(f"lexicon entry {word!r}: {error}") from None

    @classmethod
    def load(cls, path: str | os.PathLike[str], encoding: str | None = None) -> "UserLexicon":
        """Each line is a word and its pinyin or ARPAbet, parted by white space or one of `,;|=`."""
        from shengyun.text.input.decode import read_text

        if not isinstance(path, str | bytes | os.PathLike):
            raise TextError(f"a lexicon is named by a string or a path, not {type(path).__name__}")
        if not isinstance(encoding, str | None):
            raise TextError(f"an encoding is named by a string, not {type(encoding).__name__}")
        lexicon, name = cls(), os.fsdecode(path)
        for number, line in enumerate(read_text(name, encoding).splitlines(), 1):
            if entry := _without_comment(line.translate(_INVISIBLE)):
                try:
                    lexicon._add(*_fields(entry))
                except TextError as error:
                    raise TextError(f"{name}, line {number}: {error}") from None
        return lexicon

    def _add(self, word: str, pinyin: str) -> None:
        from shengyun.text.reading import parse_reading

        for given in (word, pinyin):
            if not isinstance(given, str):
                kind = type(given).__name__
                raise TextError(f"the word and its pinyin must be strings, not {kind}")
        word = word.strip()
        if not word:
            raise TextError("the word is empty")
        if not pinyin.strip():
            raise TextError(f"{word[:MAX_WORD_LENGTH]!r} has no pinyin or ARPAbet")
        if len(word) > MAX_WORD_LENGTH:
            raise TextError(f"the word is longer than {MAX_WORD_LENGTH} characters")
        syllables = parse_reading(pinyin)
        if not is_han(word) or any(map(str.isupper, syllables)):
            self.overrides[word] = syllables
            return
        folded = analyse(word).text
        readings = separate_tails(folded, syllables)
        if len(readings) != len(word):
            raise TextError(f"{word!r} has {len(word)} characters but {len(syllables)} syllables")
        self.overrides.pop(word, None)
        self._words[folded] = readings
        self._lengths[folded[0]] = sorted({len(word), *self._lengths.get(folded[0], ())})[::-1]

    def find(self, text: str) -> Iterator[tuple[int, list[str]]]:
        """Where each entry starts in simplified `text`, and a reading for each character."""
        free = 0
        for start, character in enumerate(text):
            if start >= free:
                for length in self._lengths.get(character, ()):
                    if readings := self._words.get(text[start : start + length]):
                        yield start, readings
                        free = start + len(readings)
                        break


def _without_comment(line: str) -> str:
    """A # inside a word, as in C#, starts no comment."""
    line = line.strip()
    for at, character in enumerate(line):
        if character == "#" and (at == 0 or line[at - 1].isspace()):
            return line[:at].strip()
    return line


def _fields(entry: str) -> tuple[str, str]:
    """Only a word that is not Chinese can hold spaces, and then another separator must follow."""
    first, *rest = entry.split(maxsplit=1)
    at = min((entry.index(mark) for mark in _SEPARATORS if mark in entry), default=-1)
    if at < 0 or (at > len(first) and is_han(first)):
        word, pinyin = first, "".join(rest)
    else:
        word, pinyin = entry[:at], entry[at:]
    return word.strip().strip('"'), pinyin.strip(_SEPARATORS + ' "')
