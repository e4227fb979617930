"""Trains data/text/phrasing.bin: `make phrasing`."""
