"""Decides which units a pack keeps."""
