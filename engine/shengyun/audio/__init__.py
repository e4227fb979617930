"""Units to samples, and samples to files and devices."""
