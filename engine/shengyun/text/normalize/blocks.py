"""Cuts text into blocks that are read one at a time, which keeps reading lazy and linear."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from shengyun.text.normalize.characters import shapes
from shengyun.text.tokens import PUNCTUATION, Token, han_tokens, plain_token

_LONGEST = 600
_SENTENCE_ENDS = "。\n！？"
# Where to cut an endless sentence, best first: shapes, and how far into them the cut goes.
_QUIET_PLACES = (("HHPHH", 3), ("H" * 16, 8), ("PH", 1), ("LSL", 2), ("P", 1), ("S", 1), ("HH", 1))


def tokenize_plain(
    parts: Iterable[tuple[str, Sequence[int]]],
    overrides: Mapping[str, tuple[str, ...]] | None = None,
    declared_english: Callable[[int], bool | None] | None = None,
) -> Iterator[Token]:
    """Each part is a text, and where each of its characters is in the input.

    `declared_english` tells, for such an offset, what markup says of its language.
    """
    user_words = None
    if overrides:
        from shengyun.text.normalize.overrides import UserWords

        user_words = UserWords(overrides)
    previous = ""
    for text, offsets in _spoken(parts):
        start = 0
        while start < len(text):
            end = _block_end(text, start)
            block, places = text[start:end], offsets[start:end]
            shape = shapes(block)
            if shape.strip("HP") or (user_words and any(user_words.find(block))):
                from shengyun.text.normalize.scanner import scan

                yield from scan(block, places, previous, user_words, declared_english)
            else:
                at = 0
                for run in shape.split("P"):
                    if run:
                        yield from han_tokens(block, places, at, at + len(run))
                    at += len(run) + 1
                    if at <= len(block):
                        yield plain_token(PUNCTUATION, block[at - 1], places[at - 1])
            start, previous = end, block


def _spoken(parts: Iterable[tuple[str, Sequence[int]]]) -> Iterator[tuple[str, Sequence[int]]]:
    for text, offsets in parts:
        if "](" in text or "://" in text or "data:" in text:
            from shengyun.text.markup.addresses import without_targets

            yield from without_targets(text, offsets)
        else:
            yield text, offsets


def _block_end(text: str, start: int) -> int:
    end = reach = start + 2 * _LONGEST  # twice, so that a cut leaves no stub of a number
    for mark in _SENTENCE_ENDS:
        end = text.find(mark, start, end) + 1 or end
    if end < reach or len(text) <= reach:
        return min(end, len(text))
    shape = shapes(text[start : start + _LONGEST])
    for place, cut in _QUIET_PLACES:
        if (index := shape.rfind(place, _LONGEST // 2)) >= 0:
            return start + index + cut
    return start + _LONGEST
