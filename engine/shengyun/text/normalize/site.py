"""What a rule sees: one place in a cleaned text, and the words around it."""

import re

from shengyun.text.normalize.passage import pattern

# What a rule answers: where its match ends, and the words to say. Among the words, 壹 is a 一
# that keeps its first tone, a space parts two tokens, and a comma is a short pause.
Said = tuple[int, str]

_REACH = 32
_CLAUSE_ENDS = "，。！？；,;!?\n"
_LINKS = '是为:：=#“"「【[(（ \n'  # may stand between a label and its value


def words(listed: str) -> tuple[str, ...]:
    return tuple(listed.split())


class Site:
    __slots__ = ("at", "before", "text")

    def __init__(self, text: str, at: int, previous: str = "") -> None:
        self.text = text
        self.at = at
        self.before = text[at - _REACH : at] if at >= _REACH else previous[-_REACH:] + text[:at]

    def match(self, source: str, at: int | None = None) -> re.Match[str] | None:
        return pattern(source).match(self.text, self.at if at is None else at)

    def after(self, end: int) -> str:
        return self.text[end : end + _REACH]

    @property
    def label(self) -> str:
        """The text before, less the words that link it to a value: 密码 in 密码是：1234."""
        return self.before.rstrip(_LINKS)

    def clause_before(self) -> str:
        return self.before[max(map(self.before.rfind, _CLAUSE_ENDS)) + 1 :]

    def clause_after(self, end: int) -> str:
        after = self.after(end)
        return after[: min((after + "\n").index(c) for c in _CLAUSE_ENDS if c in after + "\n")]


def mentions(text: str, cues: tuple[str, ...]) -> bool:
    return any(map(text.__contains__, cues))


def last_mention(text: str, cues: tuple[str, ...]) -> int:
    """Where the last of the cues ends in `text`, or 0."""
    return max((text.rfind(cue) + len(cue) for cue in cues if cue in text), default=0)


def is_latin(char: str) -> bool:
    return char.isascii() and char.isalpha()


def is_digit(char: str) -> bool:
    return char.isascii() and char.isdigit()
