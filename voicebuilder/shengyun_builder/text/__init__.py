"""The texts that the builder brings: the reading script and the commonest words."""
