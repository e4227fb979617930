"""Makes the corpus that the default voice is built from."""
