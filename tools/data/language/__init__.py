"""Compiles `data/` into a language file, with the standard library alone."""
