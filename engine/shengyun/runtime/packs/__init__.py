"""The voice pack: its format and its reader."""
