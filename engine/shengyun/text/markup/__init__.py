"""Markup in the input: markdown, inline pinyin and SSML."""
