"""From plain text to samples, in kernels that need neither Python nor a C library.

`pipeline.py` lists the stages in order, and docs/glossary.md explains the terms.
"""
