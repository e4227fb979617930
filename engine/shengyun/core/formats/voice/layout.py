"""The numbers of the voice pack format. `rows.py` has its rows; docs/pack-format.md has both."""

MAGIC = b"SHENGYUN"
VERSION = 2
HEADER_BYTES, PLACE_BYTES = 20, 8  # the header, and then the place of each section
ALIGNMENT = 8
SECTIONS = (
    *("about", "settings", "traits", "tables", "templates", "durations", "duration_tree", "kinds"),
    *("unit_trees", "order", "units", "edges", "runs", "marks", "audio"),
)
ABOUT, SETTINGS, TRAITS, TABLES, TEMPLATES, DURATIONS, DURATION_TREE, KINDS = range(8)
UNIT_TREES, ORDER, UNITS, EDGES, RUNS, MARKS, AUDIO = range(8, len(SECTIONS))

# Why a pack is damaged. A fault is one of these, plus FAULTS times the section or phone it names.
FAULTS = 8
SIZE, CHECKSUM, MISPLACED, INCONSISTENT, PHONE_LIST, MISSING_PHONE, CODEC, SAMPLE_RATE = range(8)

RATE = 16000  # of the packs that the builder makes, and of speech unless another is asked for
LOWEST_RATE, HIGHEST_RATE = 8000, 48000
OPUS_RATES = (8000, 12000, 16000, 24000, 48000)
GSM, OPUS, OGG = range(3)  # OGG is Opus as format 1 had it: all runs in one Ogg stream
GSM_FRAME, GSM_BYTES = 160, 33
PACKET_HEADER = 2  # bytes of the size that comes before an Opus packet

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
MIN_PERIOD, MAX_PERIOD = 24, 255
MAX_RUN = 64000  # samples

MOST_PHONES = 128
CLASSES = 14  # of a trait

# A unit is a whole phone, or half of one. All of a pack's units are whole, or none is.
WHOLE, FIRST_HALF, SECOND_HALF = range(3)

LEAF = NO_TREE = -1
Z_SCALE = 1000  # a duration node's value is its z-score times this
# After the tables' templates comes a whole one for each tone of a lone Mandarin syllable.
CITATION_ROWS = 7
