"""Finds each initial and final in the recordings."""
