"""The language file: rules, word lists and models, read in place."""
