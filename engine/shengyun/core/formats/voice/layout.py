"""The constants of the voice pack format. `rows.py` has its records; see docs/pack-format.md."""

PACK_MAGIC = b"SHENGYUN"
PACK_VERSION = 2
HEADER_BYTES, EXTENT_BYTES = 20, 8  # the header, and each section's extent after it
ALIGNMENT = 8
SECTIONS = (
    *("about", "settings", "traits", "tables", "templates", "durations", "duration_tree", "kinds"),
    *("unit_trees", "order", "units", "edges", "runs", "marks", "audio"),
)
ABOUT, SETTINGS, TRAITS, TABLES, TEMPLATES, DURATIONS, DURATION_TREE, KINDS = range(8)
UNIT_TREES, ORDER, UNITS, EDGES, RUNS, MARKS, AUDIO = range(8, len(SECTIONS))

# Why a pack is damaged. A fault is one of these, plus FAULTS times its section or phone.
FAULTS = 8
SIZE, CHECKSUM, MISPLACED, INCONSISTENT, PHONE_LIST, MISSING_PHONE, CODEC, SAMPLE_RATE = range(8)

RATE = 16000  # hertz, of the packs that the builder makes, and of speech by default
LOWEST_RATE, HIGHEST_RATE = 8000, 48000
OPUS_RATES = (8000, 12000, 16000, 24000, 48000)
GSM, OPUS, OGG = range(3)  # OGG is Opus as format 1 had it: all runs in one Ogg stream
GSM_FRAME, GSM_BYTES = 160, 33  # the samples and the bytes of a frame
PACKET_HEADER = 2  # bytes of the size that comes before an Opus packet

# Pitch is in semitones above BASE_HERTZ, and level in decibels above one sample step.
# A pack stores each as a byte, in these steps.
BASE_HERTZ = 50.0
PITCH_STEP = 0.25
LEVEL_STEP = 0.5
DURATION_STEP = 64  # samples
SPECTRUM_STEP = 1 / 32  # of a band's negated natural log share
POINTS = 5  # in a pitch contour, at the centres of equal parts of the phone
BANDS = 12  # in the spectrum of a unit's edge

# A pitch mark is the samples to the next one. 0 stands for an unvoiced step of UNVOICED_STEP.
UNVOICED_STEP = 80
MIN_PERIOD, MAX_PERIOD = 24, 255
MAX_RUN = 64000  # samples

MAX_PHONES = 128
CLASSES = 14  # the most classes that one of a phone's traits may have

# A unit is a whole phone, or half of one. All of a pack's units are whole, or none is.
WHOLE, FIRST_HALF, SECOND_HALF = range(3)

LEAF = NO_TREE = -1
Z_SCALE = 1000  # a duration node's value is its z-score times this
# After the tables' templates comes a complete target for each tone of an isolated syllable.
CITATION_ROWS = 7
