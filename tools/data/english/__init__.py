"""Builds the English dictionary, its letter-to-sound model, and the English reading lists."""
