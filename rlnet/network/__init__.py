"""Sites, products, lanes and settings: frozen, and valid once built."""

from rlnet.network.generator import Recipe, generate
from rlnet.network.network import Network
from rlnet.network.settings import Settings

__all__ = ["Network", "Recipe", "Settings", "generate"]
