"""Text to tokens: everything that happens before pronunciation."""

from collections.abc import Iterator, Mapping

from shengyun.text.normalize.blocks import tokenize_plain
from shengyun.text.tokens import Token

__all__ = ["tokenize"]


def tokenize(
    text: str, *, ssml: bool = False, overrides: Mapping[str, tuple[str, ...]] | None = None
) -> Iterator[Token]:
    """Tokens in input order, made as they are asked for.

    `overrides` gives the pinyin of words that are not purely Chinese characters, and wins over
    every rule. Only SSML can be refused, with a TextError before the first token.
    """
    if ssml:
        from shengyun.text.markup.ssml import tokenize_ssml

        return tokenize_ssml(text, overrides)
    return tokenize_plain(text, range(len(text)), overrides)
