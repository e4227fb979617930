"""Prosodic words, breaks and breaths."""
