"""From UTF-8 to phrases."""
