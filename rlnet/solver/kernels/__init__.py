"""The solver's inner loops, compiled by numba. None uses fast-math."""
