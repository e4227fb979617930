"""Small, fast Mandarin text-to-speech. What `__all__` names is public; submodules are not."""

from shengyun.core.api.version import __version__ as __version__
from shengyun.errors import OptionError, OutputError, PackError, ShengyunError, TextError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shengyun.audio import Audio, Readings, Span, Timing
    from shengyun.controls import (
        Language,
        Mark,
        Paragraph,
        Pause,
        Pitch,
        Reading,
        SayAs,
        Speed,
        Volume,
    )
    from shengyun.lexicon import UserLexicon
    from shengyun.voice import Stream, Voice
else:
    _HOMES = {"Stream": "voice", "Voice": "voice", "UserLexicon": "lexicon"}
    _HOMES |= dict.fromkeys(("Audio", "Readings", "Span", "Timing"), "audio")

    def __getattr__(name):
        """`speak` needs none of these, and they take 4 ms to import."""
        if name not in __all__:
            raise AttributeError(f"module 'shengyun' has no attribute {name!r}")
        return getattr(
            __import__(f"shengyun.{_HOMES.get(name, 'controls')}", fromlist=[name]), name
        )

    def __dir__():
        return [*globals(), *__all__]


__all__ = [
    "Audio",
    "Language",
    "Mark",
    "OptionError",
    "OutputError",
    "PackError",
    "Paragraph",
    "Pause",
    "Pitch",
    "Reading",
    "Readings",
    "SayAs",
    "ShengyunError",
    "Span",
    "Speed",
    "Stream",
    "TextError",
    "Timing",
    "UserLexicon",
    "Voice",
    "Volume",
]
