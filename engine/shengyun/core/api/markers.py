"""What markup may put between the characters of a text, with `push_marker`."""

# Each has a place in the input. A MARK has the caller's number for it, and a PAUSE has seconds.
# SPEED, PITCH and VOLUME have the amount that holds from here on. SKIPPED is reported as unspoken.
SKIPPED, MARK, PAUSE, SPEED, PITCH, VOLUME = range(10, 16)
MOST_AMOUNT = 3600.0
# A BOUNDARY is silent, but keeps its neighbours apart.
BOUNDARY = 7
# No word runs across a WORD_BREAK, though patterns read across it.
WORD_BREAK = 18
# These hold until the next of their kind. The number of a LANGUAGE is one of those below. That of
# SAY_AS is a place in `SAY_AS_KINDS`, or ANY.
LANGUAGE, SAY_AS = 16, 17
ANY, CHINESE, ENGLISH = -1, 0, 1

# What one call of `push_reading` takes. A longer reading is given in parts.
MOST_SHOWN, MOST_SOUNDS = 32, 50

# The formats that a text may be stated to have. With none stated, only sure markup is silent.
MARKUP_AUTO, MARKUP_NONE, MARKUP_MARKDOWN = range(3)

# What offsets into the input count.
BYTES, CODE_POINTS, UTF_16 = range(3)
