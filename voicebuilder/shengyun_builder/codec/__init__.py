"""Encodes the stored runs of audio."""
