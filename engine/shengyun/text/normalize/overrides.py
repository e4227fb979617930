"""Finds the user's own words, such as C++ or 3M, before any rule sees them."""

from collections.abc import Iterator, Mapping

from shengyun.text.tokens import SPELLED

_CASELESS_FROM = 3  # in shorter words case matters: 3M and 3m, IT and it
_LOWER = {code: code + 32 for code in range(ord("A"), ord("Z") + 1)}


class UserWords:
    def __init__(self, overrides: Mapping[str, tuple[str, ...]]) -> None:
        self._exact = overrides
        self._caseless: dict[str, tuple[str, ...]] = {}
        self._lengths: dict[str, set[int]] = {}
        for word, pinyin in overrides.items():
            if word:
                lower = word.translate(_LOWER)
                self._lengths.setdefault(lower[0], set()).add(len(word))
                if len(word) >= _CASELESS_FROM:
                    self._caseless.setdefault(lower, pinyin)

    def find(self, text: str) -> Iterator[tuple[int, int, int, str, tuple[str, ...]]]:
        """The longest entry at each place, unless it is part of a longer word or number."""
        lower, end = text.translate(_LOWER), 0
        for start, char in enumerate(lower):
            if start < end or char not in self._lengths or _splits_a_word(lower, start):
                continue
            for length in sorted(self._lengths[char], reverse=True):
                word = text[start : start + length]
                pinyin = self._exact.get(word) or self._caseless.get(word.translate(_LOWER))
                if pinyin and not _splits_a_word(lower, start + len(word)):
                    end = start + len(word)
                    yield start, end, SPELLED, word, pinyin
                    break


def _splits_a_word(text: str, index: int) -> bool:
    if not 0 < index < len(text):
        return False
    pair = text[index - 1 : index + 1]
    around = (text[max(0, index - 2) : index + 1], text[index - 1 : index + 2])
    decimal = any(part[1:2] == "." and len(part) == 3 and part[::2].isdigit() for part in around)
    return decimal or (pair.isascii() and (pair.isalpha() or pair.isdigit()))
