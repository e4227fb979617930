"""The one definition of the voice pack format; docs/pack-format.md spells it out."""

import struct

MAGIC = b"SHENGYUN"
VERSION = 2
HEADER = struct.Struct("<8sIII")  # magic, version, file size, CRC-32 of all that follows
SECTION = struct.Struct("<II")  # offset, size
ALIGNMENT = 8

RATE = 16000  # of the packs that the builder makes, and of speech unless another is asked for
LOWEST_RATE, HIGHEST_RATE = 8000, 48000
GSM_FRAME, GSM_BYTES = 160, 33
GSM, OPUS = "gsm", "opus"
OGG = "ogg"  # what format 1 called Opus: all runs in one Ogg stream
OPUS_RATES = (8000, 12000, 16000, 24000, 48000)
PACKET = struct.Struct("<H")  # the size that comes before an Opus packet

# Pitch is in semitones above BASE_HERTZ, and level in decibels above one sample step.
BASE_HERTZ = 50.0
PITCH_STEP = 0.25
LEVEL_STEP = 0.5
DURATION_STEP = 64  # samples
SPECTRUM_STEP = 1 / 32  # of a band's negated natural log share
POINTS = 5  # of a pitch contour, at the centres of equal parts of the phone
BANDS = 12

# A pitch mark is the distance to the next one; 0 is an unvoiced step.
UNVOICED_STEP = 80
MIN_PERIOD = 24
MAX_RUN = 64000  # samples

# Byte columns of a phone's traits.
TRAIT_SORT, TRAIT_MANNER, TRAIT_MEDIAL, TRAIT_ONSET, TRAIT_OFFSET = range(5)
TRAIT_WIDTH = 5
MOST_PHONES = 128

# A unit is a whole phone, or half of one. All of a pack's units are whole, or none is.
WHOLE, FIRST_HALF, SECOND_HALF = range(3)

# Byte columns of a unit. Duration, level and contour are those of its whole phone.
UNIT_PHONE, UNIT_PREVIOUS, UNIT_NEXT, UNIT_TONE, UNIT_POSITION, PART = range(6)
MARK_COUNT, DURATION, LEVEL, PENALTY, CONTOUR = range(6, 11)
# Marks of faint sound beside a pause, which the contour leaves out.
ONSET_MARKS = CONTOUR + POINTS
DECAY_MARKS = ONSET_MARKS + 1
UNIT_WIDTH = DECAY_MARKS + 1

# Byte columns of an edge: the pitch (0 if unvoiced), level and spectrum where a unit starts or
# ends. A run of n units has n + 1.
EDGE_PITCH, EDGE_LEVEL, EDGE_SPECTRUM = range(3)
EDGE_WIDTH = EDGE_SPECTRUM + BANDS

# 32-bit columns of a run: its first unit, mark and byte of audio, and the samples before the unit.
RUN_UNIT, RUN_MARK, RUN_AUDIO, RUN_LEAD = range(4)
RUN_WIDTH = 4

# 32-bit columns of a tree node. Nodes are in pre-order, so "yes" leads to the next node.
COLUMN, SET = 0, 1
NO, VALUE, COUNT = range(SET + MOST_PHONES // 32, SET + MOST_PHONES // 32 + 3)
NODE_WIDTH = COUNT + 1
LEAF = -1
Z_SCALE = 1000  # a duration node's value is its z-score times this

# 32-bit columns for each part of each phone: the phone that says it, that one's range of the
# unit order, and a tree for each class.
STAND_IN, FIRST_UNIT, UNIT_COUNT, ROOTS = range(4)
CLASSES = 14
KIND_WIDTH = ROOTS + CLASSES
NO_TREE = -1

# A vowel's contour and level are the sum of one template from each table. A table is described
# by three pairs of bytes, each a context column and its extent, and has a row for each combination.
TEMPLATE_WIDTH = POINTS + 1
TABLE_WIDTH = 6
# After the tables comes one whole template for each tone of a lone Mandarin syllable.
CITATION_ROWS = 7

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
    FAR_SHARE,
    NOISE_SHARE,
    BOUNDARY_WEIGHT,
    MIDDLE_WEIGHT,
    PITCH_EASING,
    LEVEL_EASING,
    BLEND,
    ROOM,
) = range(31)
SETTING_COUNT = ROOM + 1

# Sections in file order, each with the bytes of one row.
SECTIONS = {
    "about": 1,
    "settings": 4,
    "traits": TRAIT_WIDTH,
    "tables": TABLE_WIDTH,
    "templates": 4 * TEMPLATE_WIDTH,
    "durations": 4 * 2,
    "duration_tree": 4 * NODE_WIDTH,
    "kinds": 4 * KIND_WIDTH,
    "unit_trees": 4 * NODE_WIDTH,
    "order": 4,
    "units": UNIT_WIDTH,
    "edges": EDGE_WIDTH,
    "runs": 4 * RUN_WIDTH,
    "marks": 1,
    "audio": 1,
}
