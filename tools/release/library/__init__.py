"""The core as a library for other languages and processors."""
