"""Limits and choices for the text that is pushed."""

# What one call of `push_reading` takes. A longer reading is given in parts.
MAX_READING_CHARACTERS, MAX_READING_SOUNDS = 32, 50

# The formats that a text may be stated to have. With none stated, only sure markup is silent.
MARKUP_AUTO, MARKUP_NONE, MARKUP_MARKDOWN = range(3)

# What offsets into the input count.
BYTES, CODE_POINTS, UTF_16 = range(3)
