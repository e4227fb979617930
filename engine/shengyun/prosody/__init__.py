"""Pitch, loudness and duration targets."""
