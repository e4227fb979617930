"""Trains the phrasing model and the builder's acoustic model."""
