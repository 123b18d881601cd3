"""All that a bound of the method `auto` rests on. docs/bound.md derives it.

The rest of the solver only makes proposals: multipliers, prices, a place to branch. This package
works out what each proposal proves, and is right whatever the proposal is. So a fault in the search
can make a bound weak, but not wrong. Import contracts keep the two apart: this package imports no
other part of the solver but `compiling`, and of `auto` only the `Job` imports `claims`.
"""
