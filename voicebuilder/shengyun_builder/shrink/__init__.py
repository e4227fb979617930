"""Makes a smaller pack from a pack, with no recordings."""
