"""Random networks on a square, by the recipe in section 6.1 of the paper."""

from typing import Any

import numpy as np
import pandas as pd

from rlnet import limits
from rlnet.declared import Declared, declare
from rlnet.errors import InputError
from rlnet.network.asking import UNIT_SHARE
from rlnet.network.columns import RETURNS_PREFIX
from rlnet.network.network import Network
from rlnet.network.settings import Settings

EXAMPLES: dict[int, dict[str, Any]] = {
    1: {"stores": 20, "facilities": 8, "side": 100},
    2: {"stores": 50, "facilities": 15, "side": 150},
    3: {"stores": 80, "facilities": 20, "side": 200},
}
REPAIR_HOURS = (8, 10, 12)
CLUSTER_SPREAD = 0.06


class Recipe(Declared):
    """What to draw. The defaults are the paper's first example."""

    stores: int = declare(
        20, "Stores", "Sites that collect returns.", group="recipe", symbol="I", ge=1, le=1_000_000
    )
    facilities: int = declare(
        8, "Candidates", "Sites that could repair.", group="recipe", symbol="J", ge=1, le=1_000_000
    )
    plants: int = declare(
        3, "Plants", "Sites that supply parts.", group="recipe", symbol="H", ge=0, le=1_000
    )
    products: int = declare(
        3, "Products", "Kinds of return.", group="recipe", symbol="K", ge=1, le=100
    )
    side: float = declare(
        100.0, "Side of the square", "Sites lie within it.", group="recipe", gt=0, le=1e6
    )
    clusters: int = declare(
        0, "Clusters", "Towns that sites gather in; 0 spreads them evenly.",
        group="recipe", ge=0, le=1_000,
    )  # fmt: skip
    seed: int = declare(0, "Seed", "The same seed draws the same network.", group="recipe", ge=0)


def generate(example: int = 1, **recipe: Any) -> Network:
    """Draw one of the paper's three examples, with any field of `Recipe` changed."""
    if example not in list(EXAMPLES):
        raise InputError(f"example must be 1, 2 or 3, not {example!r}")
    wanted = Recipe(**EXAMPLES[example] | recipe)
    limits.PROBLEM_SIZE.check(wanted.stores * wanted.products * wanted.facilities)
    random = np.random.default_rng(wanted.seed)
    counts = {"collection": wanted.stores, "facility": wanted.facilities, "plant": wanted.plants}
    sites = pd.DataFrame(
        [
            (f"{kind[0].upper()}{n + 1}", kind)
            for kind, count in counts.items()
            for n in range(count)
        ],
        columns=["id", "kind"],
    )
    sites[["x", "y"]] = _positions(random, len(sites), wanted).round(4)

    names = [f"p{n + 1}" for n in range(wanted.products)]
    hours = np.resize(REPAIR_HOURS, wanted.products)
    returns = random.integers(10, 100, (wanted.stores, wanted.products), endpoint=True)
    sites = sites.join(pd.DataFrame(returns, columns=[RETURNS_PREFIX + name for name in names]))

    # Rounded up, so that a load of exactly N units does not come to need one more.
    unit = np.ceil(100 * UNIT_SHARE * (returns @ hours).sum() / wanted.facilities) / 100
    costs = unit * random.uniform(5, 10, wanted.facilities)
    sites.loc[sites["kind"] == "facility", "fixed_cost"] = costs.round(2)
    products = pd.DataFrame({"product": names, "repair_hours": hours})
    return Network(sites, products, settings=Settings(unit_capacity_hours=unit))


def _positions(random: np.random.Generator, count: int, wanted: Recipe) -> np.ndarray:
    if not wanted.clusters:
        return random.uniform(0, wanted.side, (count, 2))
    towns = random.uniform(0.1, 0.9, (wanted.clusters, 2))
    spots = random.normal(random.choice(towns, count), CLUSTER_SPREAD)
    return wanted.side * spots.clip(0, 1)
