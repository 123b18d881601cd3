"""Where things are, from a gazetteer that ships with rlnet. No address leaves the machine.

`placing` places a list: `countries` finds its country, `addresses` takes each address apart, and
`matching` weighs what `lookup` finds in the `gazetteer`. `nearby` goes the other way, from a
position to its towns.
"""
