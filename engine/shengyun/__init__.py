"""Small, fast Mandarin text-to-speech. What `__all__` names is public; submodules are not."""

from shengyun.api import Stream, Voice
from shengyun.errors import OptionError, OutputError, PackError, ShengyunError, TextError
from shengyun.result import Audio, Timing
from shengyun.text.phrase import Span
from shengyun.text.user_lexicon import UserLexicon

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
