"""The ranges of settings, and the most text that one call takes."""

from shengyun.core.settings import JOINS, RANGES
from shengyun.core.voice.layout import RATE
from shengyun.errors import OptionError, TextError
from shengyun.records import NamedTuple

MOST_STREAMED = 10_000_000  # characters; some 700 hours of speech
MOST_SYNTHESIZED = 100_000  # held in memory whole, this is about 800 MB of audio


class Delivery(NamedTuple):
    speed: float = 1.0
    pitch: float = 0.0
    volume: float = 1.0
    rate: int = RATE
    join: str = "psola"


def check_delivery(how: Delivery) -> Delivery:
    for name, (lowest, highest) in RANGES.items():
        value = getattr(how, name)
        if not (hasattr(value, "__float__") and lowest <= value <= highest):
            raise OptionError(f"{name} must be from {lowest} to {highest}, not {value!r}")
    if how.rate != int(how.rate):
        raise OptionError(f"rate must be a whole number, not {how.rate!r}")
    if how.join not in JOINS:
        raise OptionError(f"join must be one of {', '.join(JOINS)}, not {how.join!r}")
    return Delivery(float(how.speed), float(how.pitch), float(how.volume), int(how.rate), how.join)


def check_text(text: object, most: int) -> str:
    if not isinstance(text, str):
        raise TextError(f"text must be a string, not {type(text).__name__}")
    if len(text) > most:
        raise TextError(f"the text has {len(text):,} characters; the limit is {most:,}")
    return text
