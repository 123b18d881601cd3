"""What random arrivals do to a plan, and how much waiting to allow for."""
