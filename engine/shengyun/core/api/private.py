"""The kernels that the compiled library exports. Python calls them through `library.core`."""

# ruff: noqa: F401
from shengyun.core.api.stream import (
    next_events,
    next_phrase,
    pull_samples,
    reset_stream,
    samples_left,
    start_stream,
    stream_size,
)
from shengyun.core.backend import cache_size
from shengyun.core.codec.audio_source import lend_reader
from shengyun.core.codec.opus import lend_opus, lend_run_decoder
from shengyun.core.formats.language.file import check_language
from shengyun.core.formats.voice.opening import misplaced_section, open_voice
from shengyun.core.formats.voice.records import voice_fault, voice_parts, voice_size
from shengyun.core.prosody.labels import describe_for_any_voice, describe_phrase
from shengyun.core.prosody.targets import predict_targets
from shengyun.core.selection.viterbi import find_candidates, search
from shengyun.core.text.analysis import (
    desk_size,
    finish_clause,
    grammar_notes,
    index_entries,
    index_used,
    language_size,
    load_language,
    next_clause,
    next_reasons,
    next_summary,
    parse_reading,
    start_desk,
)
from shengyun.core.text.frontend import (
    awaits_markup,
    flush_mid_line,
    flush_text,
    place_text,
    push_marker,
    push_reading,
    push_text,
    use_index,
    use_markup,
)
from shengyun.core.text.lexicon.index_builder import (
    add_entry,
    add_lines,
    count_lines,
    index_size,
    separate_tails,
    start_index,
)
from shengyun.core.text.probe import (
    character_kind,
    has_english,
    splits_word,
    surname_sound,
    survey_size,
)
from shengyun.native.kernel import Kernel

EXPORTS = {name: value for name, value in globals().items() if isinstance(value, Kernel)}
