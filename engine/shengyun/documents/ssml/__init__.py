"""SSML, as the W3C and the large vendors write it."""
