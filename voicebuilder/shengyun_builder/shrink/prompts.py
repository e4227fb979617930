"""A device's prompts, and the like of them with other numbers."""

import random
import re
from collections.abc import Iterator

VARIANTS = 5000
_NUMERALS = "零〇一二两三四五六七八九十百千万亿"
_NUMBER = re.compile(
    rf"\d+(?:,\d{{3}})*(?:\.\d+)?|[{_NUMERALS}]+(?:点[{_NUMERALS}]+)?(?=[元块角毛分个件号度次秒])"
)
_LONGEST_AMOUNT = 5  # digits, unless the prompt has more
# What follows a number that is part of a date or a time, and the values that it may have.
_BOUNDED = {"月": (1, 12), "日": (1, 31), "点": (0, 23), "时": (0, 23), ":": (0, 23), "：": (0, 23)}


def _digits(chance: random.Random, count: int) -> str:
    """Zeros are commoner than other digits."""
    return "".join(chance.choices("0123456789", [2, *[1] * 9], k=count))


def _other_number(found: re.Match[str], chance: random.Random) -> str:
    whole, _, fraction = found[0].partition(".")
    before, after = found.string[: found.start()][-1:], found.string[found.end() :][:1]
    if (
        before in (":", "：")
        and len(found[0]) == 2
        and found.string[: found.start() - 1][-1:].isdigit()
    ):
        return f"{chance.randrange(60):02}"
    if after in _BOUNDED:
        return str(chance.randint(*_BOUNDED[after]))
    if whole.isdigit() and chance.random() < 0.3:
        return (
            whole[: len(whole) // 4]
            + _digits(chance, len(whole) - len(whole) // 4)
            + "." * bool(fraction)
            + _digits(chance, len(fraction))
        )
    longest = max(len(whole), _LONGEST_AMOUNT)
    amount = str(chance.randint(1, 9)) + _digits(
        chance, min(chance.randrange(longest), chance.randrange(longest + 2))
    )
    if (fraction or after in ("元", "块")) and chance.random() < 0.6:
        return f"{amount if chance.random() < 0.9 else 0}.{_digits(chance, chance.randint(1, 2))}"
    return amount


def has_number(prompt: str) -> bool:
    return bool(_NUMBER.search(prompt))


def with_other_numbers(prompts: list[str]) -> Iterator[str]:
    chance, numbered = random.Random(0), list(filter(has_number, prompts))
    for at in range(VARIANTS if numbered else 0):
        yield _NUMBER.sub(lambda found: _other_number(found, chance), numbered[at % len(numbered)])
