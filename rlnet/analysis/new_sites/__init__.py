"""Where else? Adding a `candidate` anywhere, and `suggesting` the best of many `spots`."""
