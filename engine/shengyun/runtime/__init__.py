"""Loads the compiled core and its data files, and drives it. Nothing here is public."""
