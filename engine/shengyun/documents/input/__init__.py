"""Text as it arrives: encodings, and the pieces of a stream."""
