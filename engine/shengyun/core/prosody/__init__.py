"""Pitch, loudness and duration targets, from the context of each phone."""
