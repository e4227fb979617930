"""Hears what a recording says, with a small acoustic model that no user's corpus has trained."""
