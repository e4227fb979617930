"""Text to phrases of syllables."""
