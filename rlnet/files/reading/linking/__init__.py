"""The tables together: which belong to the network, and how they refer to one another."""
