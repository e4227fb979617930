"""Decodes the audio of chosen units."""
