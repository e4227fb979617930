"""A Numba target for freestanding 32-bit code.

Numba reads, types and lowers each kernel; this package tells it which types and operations there
are. Its own CPU target widens every sum to 64 bits, passes seven words for an array, and optimises
each function again inside all its callers, which a microcontroller and an install cannot afford.
"""
