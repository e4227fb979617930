"""Finds the readings of words in Latin letters."""
