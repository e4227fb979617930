"""Shows the core's intermediate results, for `speak --show` and the builder."""
