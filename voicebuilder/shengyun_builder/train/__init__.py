"""Learns prosody and decision trees from the units."""
