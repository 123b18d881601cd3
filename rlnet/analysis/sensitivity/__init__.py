"""How the front moves when one input does."""
