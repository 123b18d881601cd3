"""All that a bound under `single_sourcing` rests on, beyond the bounds for split flows.

Stores are whole here, so each facility's subproblem is a 0-1 knapsack, and a node also says which
stores may go where. docs/bound.md derives it.
"""
