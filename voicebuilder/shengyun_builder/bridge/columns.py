"""The core's records as the columns of arrays, which is how the builder holds them."""

from typing import Any

from shengyun.core.formats.voice import layout, rows
from shengyun.core.prosody.context import Context
from shengyun.core.prosody.targets import Target
from shengyun.native.kernel import size_of

GSM, OPUS = "gsm", "opus"
SECTIONS = dict(zip(layout.SECTIONS, rows.ROW_BYTES, strict=True))  # with the bytes of one row


def _columns(record: Any, item_bytes: int = 1) -> list[int]:
    """Where each field starts, and then the width of a row."""
    starts = [getattr(record, name).offset for name, _ in record._fields_]
    return [start // item_bytes for start in (*starts, size_of(record))]


PHONE, PARTNER, BEFORE, AFTER, TONE, WORD_POSITION, TONE_BEFORE, TONE_AFTER, *_rest = _columns(
    Context
)
TONE_TWO_BEFORE, WORD_LENGTH, FROM_START, TO_END, PHRASE_LENGTH, PROGRESS, ENDING, *_rest = _rest
LAST_ENDING, CONTINUES, INITIAL_MANNER, PREVIOUS, NEXT, BREAK_BEFORE, BREAK_AFTER, *_rest = _rest
FROM_BREAK, TO_BREAK, ROLE, SYLLABLE, WIDTH = _rest

*_, TARGET_DURATION, TARGET_WIDTH = _columns(Target, 4)
*_, TEMPLATE_WIDTH = _columns(rows.Template, 4)

UNIT_PHONE, UNIT_PREVIOUS, UNIT_NEXT, UNIT_TONE, UNIT_POSITION, PART, *_rest = _columns(rows.Unit)
MARK_COUNT, UNIT_DURATION, UNIT_LEVEL, PENALTY, *_, UNIT_WIDTH = _rest
*_, EDGE_SPECTRUM, EDGE_WIDTH = _columns(rows.Edge)
RUN_UNIT, RUN_MARK, RUN_AUDIO, RUN_LEAD, RUN_WIDTH = _columns(rows.Run, 4)
COLUMN, SET, NO, VALUE, COUNT, NODE_WIDTH = _columns(rows.Node, 4)
STAND_IN, FIRST_UNIT, UNIT_COUNT, ROOTS, KIND_WIDTH = _columns(rows.Kind, 4)

CONTOUR_WEIGHT, REGISTER_WEIGHT, DURATION_WEIGHT, LEVEL_WEIGHT, *_rest = _columns(rows.Tuning, 4)
TONE_WEIGHT, PARTNER_WEIGHT, NEIGHBOUR_WEIGHT, EDGE_WEIGHT, POSITION_WEIGHT, *_rest = _rest
PENALTY_WEIGHT, JOIN_WEIGHT, SPECTRUM_JOIN_WEIGHT, PITCH_JOIN_WEIGHT, *_rest = _rest
LEVEL_JOIN_WEIGHT, SPLIT_SYLLABLE_WEIGHT, PRESELECTED, CHUNKS, PITCH_TOLERANCE, *_rest = _rest
DURATION_TOLERANCE, LEVEL_TOLERANCE, COMB, BRIGHTNESS, PACE, FAR_SHARE, NOISE_SHARE, *_rest = _rest
BOUNDARY_WEIGHT, MIDDLE_WEIGHT, PITCH_EASING, LEVEL_EASING, BLEND, ROOM, SETTING_COUNT = _rest
