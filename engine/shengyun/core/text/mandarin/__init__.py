"""Chinese words and their readings."""
