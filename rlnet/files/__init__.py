"""Reading people's tables; writing networks, runs and plans."""
