"""Lets the builder use the core's kernels on its own arrays."""
