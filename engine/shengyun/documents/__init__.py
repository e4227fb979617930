"""Documents to plain text with marked spans, which is all that the core reads."""
