"""Gathers normalized text into clauses, reads each one, and cuts it into phrases."""
