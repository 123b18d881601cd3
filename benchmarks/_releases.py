"""Solving a generated network in a process of its own, with this checkout or another release."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple

CHECKOUT = Path(__file__).parents[1]
BASELINE = Path(named) if (named := os.environ.get("RLNET_BASELINE")) else None
PROGRAM = """
import json, os, sys
recipe, seconds, settings, unevenness, cores = json.loads(sys.argv[1])
os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])
import numpy as np, rlnet, rlnet.solver
network = rlnet.generate(**recipe).with_settings(**settings or {})
if unevenness:
    sizes = np.random.default_rng(1).lognormal(0, unevenness, (len(network.returns), 1))
    sites = network.sites.copy()
    returns = sites["kind"] == "collection", sites.columns.str.startswith("returns")
    sites.loc[returns] = (network.returns * sizes / sizes.mean()).round().clip(1)
    network = network.replace(sites=sites)
rlnet.solver.warm_up()
front = rlnet.solve(network, time_limit=seconds)
print(json.dumps([front.status.seconds, len(front), front.table["gap"].mean(), front.gap]))
"""
"""It uses only what the first release had. Choosing cores needs Linux."""


class Case(NamedTuple):
    name: str
    recipe: dict[str, Any]
    seconds: int = 60
    settings: dict[str, Any] | None = None
    unevenness: float = 0
    """The deviation of the logarithm of a factor on each store's returns."""


class Result(NamedTuple):
    seconds: float
    plans: int
    mean_gap: float
    worst_gap: float

    def __str__(self) -> str:
        gaps = f"{self.mean_gap:.2%} / {self.worst_gap:.2%}"
        return f"{self.seconds:.1f} s, {self.plans:,} plans, {gaps}"


def sized(stores: int, facilities: int, side: int, **more: int) -> dict[str, int]:
    return {"stores": stores, "facilities": facilities, "side": side, **more}


def solved(checkout: Path, case: Case, cores: int = 2) -> Result:
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM, json.dumps([*case[1:], cores])],
        cwd=checkout, capture_output=True, text=True, check=True,
    )  # fmt: skip
    return Result(*json.loads(done.stdout))
