"""Design a repair network: the whole front of cost against tardiness, with proof.

    network = rlnet.read("sample_data/us")
    front = rlnet.solve(network, time_limit=30)
    plan = front.cheapest(max_tardiness=5000)
    plan.flows

The public API is `__all__`, here and in `rlnet.analysis`. Everything else is private.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rlnet import analysis
    from rlnet.analysis import sweep
    from rlnet.errors import InputError, NoPlanError, NoPlanFoundError, RlnetError
    from rlnet.files.exports import write_plan
    from rlnet.files.reading import read
    from rlnet.files.samples import sample
    from rlnet.files.stored import load, save
    from rlnet.files.writing import write_network
    from rlnet.model import Front, Plan
    from rlnet.network import Network, Settings, generate
    from rlnet.paper import write_model
    from rlnet.reports import report
    from rlnet.roads import with_roads
    from rlnet.solver import solve

# Each name is loaded on first use, so that a command pays only for what it needs.
_HOMES = {
    "analysis": ["analysis", "sweep"],
    "errors": ["InputError", "NoPlanError", "NoPlanFoundError", "RlnetError"],
    "files.exports": ["write_plan"],
    "files.reading": ["read"],
    "files.samples": ["sample"],
    "files.stored": ["load", "save"],
    "files.writing": ["write_network"],
    "model": ["Front", "Plan"],
    "network": ["Network", "Settings", "generate"],
    "paper": ["write_model"],
    "reports": ["report"],
    "roads": ["with_roads"],
    "solver": ["solve"],
}

if not TYPE_CHECKING:
    __all__ = sorted(name for names in _HOMES.values() for name in names)

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return _import_module("importlib.metadata").version("rlnet")
        for home, names in _HOMES.items():
            if name in names:
                module = _import_module(f"rlnet.{home}")
                return module if name == home else getattr(module, name)
        raise AttributeError(f"module 'rlnet' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
