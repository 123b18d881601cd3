"""Branch and bound: which node to work on, and where to split it. `certify` keeps the books."""
