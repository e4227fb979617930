"""Makes the files in `data/`: the language, the lexicons and the voices."""
