"""The release, for Python and for C."""

__version__ = "0.1.0"
