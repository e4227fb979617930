"""Trains the builder's acoustic model."""
