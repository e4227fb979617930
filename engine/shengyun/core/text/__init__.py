"""The text front end, which turns UTF-8 into phrases of syllables."""
