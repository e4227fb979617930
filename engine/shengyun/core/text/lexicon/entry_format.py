"""How an entry of a user's lexicon is stored, in 16-bit numbers."""

LONGEST_WORD = 32  # characters
# An entry starts with HEAD, its kind and its number of characters. Then come the characters, each
# as its low and high halves, and then the sounds, which are all below HEAD.
HEAD, LENGTH_MASK = 0x8000, 0xFF
# CHINESE entries hold simplified characters and a syllable for each. The others are as WRITTEN.
CHINESE, WRITTEN, REPLACED = 0x100, 0x200, 0x400
