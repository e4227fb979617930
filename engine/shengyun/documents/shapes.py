"""A letter for each character's shape, as the core sees it.

Patterns run over a text's shapes, because one that lists all Chinese characters takes
milliseconds to compile.
"""

from shengyun.runtime.language import language
from shengyun.runtime.library import kernels

HAN = "H"
BOUNDARY = "\ufffc"  # silent, but keeps its neighbours apart
LAYOUT = "\u2009"  # a space that only lays out markup, and is never a pause
# Han, digit, letter, symbol, punctuation, space, foreign, boundary; invisible, emoji, variant.
_LETTERS = dict(enumerate("HDLYPSFY")) | dict(enumerate("IEV", 16))
_REMEMBERED = 12_000


class _Shapes(dict[int, str]):
    def __missing__(self, code: int) -> str:
        shape = _LETTERS[kernels.character_kind(language(), code)]
        if len(self) < _REMEMBERED:
            self[code] = shape
        return shape


_SHAPES = _Shapes()


def shapes(text: str) -> str:
    return text.translate(_SHAPES)


def is_han(text: str) -> bool:
    """Whether `text` is exactly one Chinese character."""
    return shapes(text) == HAN


def is_latin(char: str) -> bool:
    return char.isascii() and char.isalpha()
