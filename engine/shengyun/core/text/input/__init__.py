"""Turns UTF-8 into cells, one for each character, and gathers those into blocks."""
