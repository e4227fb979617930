"""Parses what users write to set a reading: pinyin, ARPAbet, and lexicons of them."""
