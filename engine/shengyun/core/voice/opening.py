"""Opens a voice pack in place."""

from shengyun.core.voice.records import Voice
from shengyun.native.kernel import Span, kernel, u8


@kernel
def open_voice(voice: Voice, pack: Span[u8], verify: bool) -> int:
    """Gives a status. `pack` is 8-aligned and outlives `voice`; `verify` tests its checksum."""
    raise NotImplementedError
