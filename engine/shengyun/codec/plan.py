"""Sizes and columns of the working arrays that decoding is lent."""

DECODER_STATE, DECODER_CURSORS = 1544, 24  # of GSM

# Silence around each decoded run, so that no window reads a different run or leaves the buffer.
GUARD = 640

# A stretch of audio to decode: its run's first byte, how many samples, where they go, and the run.
FETCH_AUDIO, FETCH_SAMPLES, FETCH_TO, FETCH_RUN = range(4)
FETCH_WIDTH = 4

# A chosen unit: its number, its first edge, its marks, and its first sample among those decoded.
PIECE_UNIT, PIECE_HEAD, PIECE_MARK, PIECE_MARKS, PIECE_START = range(5)
PIECE_WIDTH = 5

# Decoded Opus is kept in pages of a frame each, which are made of blocks of samples.
PAGES, PAGE_BYTES, BLOCK, SLOT_WIDTH = 28_000, 165, 32, 3
MISSING_PACKET, BAD_PACKET = 1, 2
