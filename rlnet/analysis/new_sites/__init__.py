"""Sites that are not on the list: adding a candidate anywhere, and suggesting the best spots."""
