"""The status codes that the core's functions return. Errors are negative."""

OK = 0
BAD_ARGUMENT, SMALL_BLOCK, MISALIGNED = -1, -2, -3
BAD_TEXT = -4  # not UTF-8
WRONG_FILE, NEWER_FILE, TRUNCATED_FILE, DAMAGED_FILE = -5, -6, -7, -8
NO_DECODER, DAMAGED_AUDIO = -9, -10
BAD_LEXICON = -11
OLDER_FILE = -12  # a format 1 pack, which the Python package converts
BAD_READING = -13
RAW_CHANGE = -14  # Raw joins, which only Python can choose, cannot change speed or pitch.

# For each code in turn, from OK down.
STATUS_TEXTS = (
    "no error",
    "an argument is null, out of range or not open",
    "the block of memory is too small",
    "a block is not aligned to 8 bytes, or a file to 4",
    "the text is not UTF-8",
    "not that kind of file",
    "the file is for a newer version of shengyun",
    "the file is cut short",
    "the file is damaged",
    "the voice is in Opus, and no decoder was lent; use a GSM voice, or link libopus",
    "the voice's audio is damaged",
    "a line of the lexicon is not a word and its reading",
    "the voice has pack format 1; convert it with `voicebuilder shrink`",
    "the reading is not pinyin or ARPAbet, or it or its text is too long",
)
