"""Chooses a recorded unit for each target."""
