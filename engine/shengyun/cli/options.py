"""The options of `speak`, and a quick reading of the plainest command lines.

`argparse` takes as long to load as a sentence takes to speak, so it gets only the others.
"""

from __future__ import annotations

from types import SimpleNamespace

from shengyun.runtime.files import STANDARD_OUTPUT
from shengyun.runtime.limits import DEFAULTS, Delivery, check_delivery

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import Namespace as Arguments
    from collections.abc import Sequence
else:
    Arguments = SimpleNamespace

__all__ = ["Arguments", "read_arguments", "read_delivery"]

_UNSET = "file encoding lexicon voice subtitles output device show".split()
_SWITCHES = "ssml stdout list_devices list_voices version".split()
_NAMES = {"-f": "file", "-v": "voice", "-o": "output", "-s": "speed", "-p": "pitch", "-a": "volume"}
_NAMES |= {f"--{name}": name for name in (*_NAMES.values(), "lexicon")}


def _plain(words: Sequence[str]) -> Arguments | None:
    given = dict.fromkeys(_UNSET) | dict.fromkeys(_SWITCHES, False) | DEFAULTS
    text: list[str] = []
    remaining, follows_text = iter(words), False
    for word in remaining:
        if not word.startswith("-"):
            if text and not follows_text:
                return None
            text.append(word)
        elif word == "--stdout":
            given["stdout"] = True
        else:
            name, value = _NAMES.get(word), next(remaining, "-")
            if name is None or value.startswith("-"):
                return None
            given[name] = float(value) if name in DEFAULTS else value
        follows_text = not word.startswith("-")
    if (text and given["file"]) or (given["stdout"] and given["output"] is not None):
        return None
    if given["stdout"]:
        given["output"] = STANDARD_OUTPUT
    return Arguments(text=text, **given)


def read_arguments(words: Sequence[str]) -> Arguments:
    try:
        if arguments := _plain(words):
            return arguments
    except ValueError:
        pass
    from shengyun.cli.arguments import parse_arguments  # 14 ms

    return parse_arguments(words)


def read_delivery(arguments: Arguments) -> Delivery:
    """The settings that `add_voice_options` added, checked."""
    given = {name: value for name, value in vars(arguments).items() if name in DEFAULTS}
    return check_delivery(Delivery(**(DEFAULTS | given)))
