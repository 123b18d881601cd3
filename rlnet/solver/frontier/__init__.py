"""The best plans so far: their lower envelope, its rows, and its gaps to the bound."""
