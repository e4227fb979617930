"""Lays the kept units out as a voice pack."""
