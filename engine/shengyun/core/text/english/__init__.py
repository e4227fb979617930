"""The readings of words in Latin letters."""
