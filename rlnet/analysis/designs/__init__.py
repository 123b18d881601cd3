"""Designs that are given and not chosen: today's, one that is typed in, or one that is frozen."""
