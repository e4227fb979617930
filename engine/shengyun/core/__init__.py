"""From plain text to samples, in kernels that need neither Python nor a C library."""
