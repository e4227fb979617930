"""Builds the compiled lexicon from published dictionaries and the tables in this folder."""
