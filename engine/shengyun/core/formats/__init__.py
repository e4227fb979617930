"""The two files that the core reads in place: the voice pack and the language file."""
