"""Finding good multipliers. It is fast and inexact, and no proof trusts it: see `certify`."""
