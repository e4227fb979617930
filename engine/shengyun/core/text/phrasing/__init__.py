"""Predicts prosodic words, prosodic phrases and pauses."""
