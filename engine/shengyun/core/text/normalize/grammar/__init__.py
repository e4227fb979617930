"""Runs the patterns of `data/grammar/`."""
