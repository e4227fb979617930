"""Segments Chinese into words, and finds their readings and tone sandhi."""
