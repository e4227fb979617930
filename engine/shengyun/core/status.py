"""What the core's calls answer. Errors are negative."""

OK = 0
BAD_ARGUMENT, SMALL_BLOCK, MISALIGNED = -1, -2, -3
BAD_TEXT = -4  # not UTF-8
WRONG_FILE, NEWER_FILE, TRUNCATED_FILE, DAMAGED_FILE = -5, -6, -7, -8
NO_DECODER, DAMAGED_AUDIO = -9, -10
BAD_LEXICON = -11
OLDER_FILE = -12  # a format 1 pack, which the Python package converts
RAW_CHANGE = -13  # raw joins cannot change speed or pitch
