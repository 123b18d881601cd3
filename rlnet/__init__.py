"""Design a repair network: the whole front of cost against tardiness, with proof.

    network = rlnet.read("sample_data/us")
    front = rlnet.solve(network, time_limit=30)
    plan = front.cheapest(max_tardiness=5000)
    plan.flows

The names here are the public API. Modules below this one are private.
"""

from rlnet.errors import InputError, NoPlanError, NoPlanFoundError, RlnetError
from rlnet.model import Front, Plan
from rlnet.network import Network, Settings, generate
from rlnet.solver import solve

__all__ = [
    "Front",
    "InputError",
    "Network",
    "NoPlanError",
    "NoPlanFoundError",
    "Plan",
    "RlnetError",
    "Settings",
    "generate",
    "solve",
]
