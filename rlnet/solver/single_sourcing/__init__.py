"""The parts of `auto` under `single_sourcing`: annealing for plans, and a tree for their proof.

`methods.auto_single` puts them together, and `certify.whole` checks what the tree proposes.
"""
