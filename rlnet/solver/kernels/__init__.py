"""The solver's inner loops, compiled by numba. Each releases the GIL, and none uses fast-math."""
