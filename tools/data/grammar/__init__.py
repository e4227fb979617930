"""Compiles the pattern language that docs/grammar.md describes, and learns its weights."""
