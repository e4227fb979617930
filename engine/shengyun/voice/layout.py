"""The one definition of the voice pack format; docs/pack-format.md spells it out."""

import struct

from shengyun import context
from shengyun.phones import PHONES

MAGIC = b"SHENGYUN"
VERSION = 1
HEADER = struct.Struct("<8sIII")  # magic, version, file size, CRC-32 of all that follows
SECTION = struct.Struct("<II")  # offset, size
ALIGNMENT = 8

RATE = 16000
GSM_FRAME, GSM_BYTES = 160, 33
GSM, OPUS = "gsm", "opus"

# Pitch is in semitones above BASE_HERTZ, and level in decibels above one sample step.
BASE_HERTZ = 50.0
PITCH_STEP = 0.25
LEVEL_STEP = 0.5
DURATION_STEP = 64  # samples
SPECTRUM_STEP = 1 / 32  # of a band's negated natural log share
POINTS = 5  # of a pitch contour, at the centres of equal parts of the unit
BANDS = 12

# A pitch mark is the distance to the next one; 0 is an unvoiced step.
UNVOICED_STEP = 80
MIN_PERIOD = 24
MAX_RUN_FRAMES = 400

# Byte columns of a unit. The first six are the columns of its context.
CONTEXT_COLUMNS = context.WORD_POSITION + 1
MARK_COUNT, DURATION, LEVEL, PENALTY = range(CONTEXT_COLUMNS, CONTEXT_COLUMNS + 4)
CONTOUR = PENALTY + 1
HEAD = CONTOUR + POINTS
# Each edge has a pitch (0 if unvoiced), a level and a spectrum.
EDGE_PITCH, EDGE_LEVEL, EDGE_SPECTRUM = range(3)
TAIL = HEAD + EDGE_SPECTRUM + BANDS
# Marks of faint sound beside a pause, which the contour leaves out.
ONSET_MARKS = TAIL + EDGE_SPECTRUM + BANDS
DECAY_MARKS = ONSET_MARKS + 1
UNIT_WIDTH = DECAY_MARKS + 1

# 32-bit columns of a unit's place in the audio.
RUN, OFFSET, FIRST_MARK = range(3)  # the run's first frame; samples into the run
PLACE_WIDTH = 3

# 32-bit columns of a tree node. Nodes are in pre-order, so "yes" leads to the next node.
COLUMN, SET_LOW, SET_HIGH, NO, VALUE, COUNT = range(6)
NODE_WIDTH = 6
LEAF = -1
Z_SCALE = 1000  # a duration node's value is its z-score times this

# 32-bit columns for each phone: who says it, that phone's units, and a tree for each class.
STAND_IN, FIRST_UNIT, UNIT_COUNT, ROOTS = range(4)
CLASSES = 9
PHONE_WIDTH = ROOTS + CLASSES
NO_TREE = -1

# A final's contour and level are the sum of one template from each table. A table has a row
# for each combination of values of its context columns.
TEMPLATE_WIDTH = POINTS + 1
COLUMN_SIZES = {
    **dict.fromkeys((context.TONE, context.TONE_BEFORE, context.TONE_AFTER), 7),
    **{context.TONE_TWO_BEFORE: 7, context.WORD_POSITION: 4, context.WORD_LENGTH: 6},
    **{context.FROM_START: 16, context.TO_END: 16, context.PHRASE_LENGTH: 16},
    **{context.PROGRESS: 8, context.ENDING: 5, context.LAST_ENDING: 6, context.CONTINUES: 2},
    **{context.INITIAL_MANNER: 9, context.PHONE: len(PHONES)},
}
TEMPLATE_TABLES = (
    (context.TONE,),
    (context.TO_END, context.ENDING),
    (context.PROGRESS, context.CONTINUES),
    (context.TONE, context.TONE_BEFORE),
    (context.TONE, context.TONE_AFTER),
    (context.TONE, context.TONE_BEFORE, context.TONE_AFTER),
    (context.TONE, context.TONE_BEFORE, context.TONE_TWO_BEFORE),
    (context.TONE, context.TONE_BEFORE, context.WORD_POSITION),
    (context.TONE, context.TONE_AFTER, context.WORD_POSITION),
    (context.TONE, context.PROGRESS),
    (context.TONE, context.LAST_ENDING),
    (context.TONE, context.INITIAL_MANNER),
    (context.WORD_POSITION, context.WORD_LENGTH),
    (context.FROM_START, context.CONTINUES),
    (context.PHRASE_LENGTH,),
    (context.PHONE,),
)


def table_rows(columns: tuple[int, ...]) -> int:
    rows = 1
    for column in columns:
        rows *= COLUMN_SIZES[column]
    return rows


# After the tables comes one whole template for each tone of a lone syllable.
CITATION_ROW = sum(map(table_rows, TEMPLATE_TABLES))
TEMPLATE_ROWS = CITATION_ROW + COLUMN_SIZES[context.TONE]

# The numbers that selection and synthesis are tuned by.
(
    CONTOUR_WEIGHT,
    REGISTER_WEIGHT,
    DURATION_WEIGHT,
    LEVEL_WEIGHT,
    TONE_WEIGHT,
    PARTNER_WEIGHT,
    NEIGHBOUR_WEIGHT,
    EDGE_WEIGHT,
    POSITION_WEIGHT,
    PENALTY_WEIGHT,
    JOIN_WEIGHT,
    SPECTRUM_JOIN_WEIGHT,
    PITCH_JOIN_WEIGHT,
    LEVEL_JOIN_WEIGHT,
    SPLIT_SYLLABLE_WEIGHT,
    PRESELECTED,
    CHUNKS,
    PITCH_TOLERANCE,
    DURATION_TOLERANCE,
    LEVEL_TOLERANCE,
    COMB,
    BRIGHTNESS,
    PACE,
) = range(23)
SETTING_COUNT = PACE + 1

# Sections in file order, each with the bytes of one row.
SECTIONS = {
    "about": 1,
    "settings": 4 * SETTING_COUNT,
    "templates": 4 * TEMPLATE_WIDTH * TEMPLATE_ROWS,
    "durations": 4 * 2 * len(PHONES),
    "duration_tree": 4 * NODE_WIDTH,
    "phones": 4 * PHONE_WIDTH * len(PHONES),
    "unit_trees": 4 * NODE_WIDTH,
    "units": UNIT_WIDTH,
    "places": 4 * PLACE_WIDTH,
    "marks": 1,
    "audio": 1,
}
