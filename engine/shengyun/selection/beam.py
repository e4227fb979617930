"""How many candidates for each target go on to the Viterbi search."""

BEAM = 16
