"""Text normalization: turns numbers, dates and symbols into words."""
