"""Text to tokens: everything that happens before pronunciation."""

import re
from collections.abc import Iterator, Mapping

from shengyun.text.latin import spell
from shengyun.text.tokens import HAN, PUNCTUATION, READING, SKIPPED, SPACE, SPELLED, Token


def tokenize(
    text: str, *, ssml: bool = False, overrides: Mapping[str, tuple[str, ...]] | None = None
) -> Iterator[Token]:
    for match in re.finditer(r"([一-鿿]+)|([A-Za-z]+)|([0-9])|([^\S\n]+)|(.)", text, re.S):
        part, (start, end) = match[0], match.span()
        if match[1]:
            yield Token(HAN, part, start, end)
        elif match[2]:
            yield Token(SPELLED, part, start, end, spell(part))
        elif match[3]:
            yield Token(READING, "零一二三四五六七八九"[int(part)], start, end)
        elif match[4]:
            yield Token(SPACE, part, start, end)
        else:
            known = part in "\n，。！？、；：“”‘’（）《》…—,.!?;:()\"'"
            yield Token(PUNCTUATION if known else SKIPPED, part, start, end)
