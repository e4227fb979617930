"""Small, fast Mandarin text-to-speech. What `__all__` names is public; submodules are not."""

from shengyun.api import Stream, Voice
from shengyun.errors import OptionError, OutputError, PackError, ShengyunError, TextError
from shengyun.lexicon import UserLexicon
from shengyun.result import Audio, Span, Timing

__version__ = "0.1.0"
__all__ = [
    "Audio",
    "OptionError",
    "OutputError",
    "PackError",
    "ShengyunError",
    "Span",
    "Stream",
    "TextError",
    "Timing",
    "UserLexicon",
    "Voice",
]
