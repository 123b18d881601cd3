"""All that a bound of the method `auto` rests on. docs/bound.md derives it.

The rest of the solver only makes proposals: multipliers, prices, a place to branch. This package
works out what each proposal proves, and is right whatever the proposal is. So a fault elsewhere can
make a bound weak, but not wrong. Import contracts hold it to that: it imports no other part of the
solver but `compiling`, and the rest of `auto` cannot import `claims` to make a claim of its own.
"""
