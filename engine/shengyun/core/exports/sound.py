"""What Python may ask of a voice."""

from shengyun.core.codec.opus import lend_opus, lend_run_decoder
from shengyun.core.phrase import Phrase
from shengyun.core.prosody.context import Context
from shengyun.core.prosody.describe import describe_phrase
from shengyun.core.prosody.targets import Target
from shengyun.core.selection.preselect import Slot
from shengyun.core.selection.search import find_candidates, search
from shengyun.core.speaker import cache_size
from shengyun.core.stream import (
    next_events,
    next_phrase,
    pull_samples,
    reset_stream,
    samples_left,
    start_stream,
    stream_size,
)
from shengyun.core.voice.opening import misplaced_section, open_voice
from shengyun.core.voice.records import Voice, voice_fault, voice_size
from shengyun.native.kernel import Span, i32, kernel

__all__ = [
    *("cache_size", "describe_phrase", "find_candidates", "lend_opus", "lend_run_decoder"),
    *("misplaced_section", "next_events", "next_phrase", "open_voice", "pull_samples"),
    *("reset_stream", "samples_left", "search", "start_stream", "stream_size", "voice_fault"),
    "voice_size",
]
