"""Handles the markup that chat text carries. `data/grammar/markup/` has its patterns."""
