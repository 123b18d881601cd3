"""Tables 3 to 6, each with the paper's own figures beside ours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from rlnet.model import Front
from rlnet.model.plan import arrangement
from rlnet.network import Network
from rlnet.network.generator import EXAMPLES
from rlnet.paper import published
from rlnet.paper.printed import PrintedModel

METHODS = ("scatter", "milp", "auto")
COUNTED = ("binary_variables", "continuous_variables", "constraints")


@dataclass(frozen=True)
class Example:
    """One draw of a trial example, and the front of each method that found a plan in time."""

    number: int
    network: Network
    fronts: Mapping[str, Front]


def table_3(examples: Sequence[Example]) -> pd.DataFrame:
    """The sizes of the examples, and of their models as printed."""
    return pd.DataFrame(
        {
            "example": example.number,
            "stores": len(example.network.stores),
            "candidates": len(example.network.facilities),
            "plants": len(example.network.plants),
            "products": len(example.network.product_names),
            "side": EXAMPLES[example.number]["side"],
            **dict(zip(COUNTED, PrintedModel(example.network).counts, strict=True)),
            **{
                f"paper_{c}": n
                for c, n in zip(COUNTED, published.COUNTS[example.number], strict=True)
            },
        }
        for example in examples
    )


def table_4(examples: Sequence[Example]) -> pd.DataFrame:
    """The scatter search's solutions. Arrangements are (j, n), with j from 0 as in the paper."""
    rows = []
    for example in examples:
        if front := example.fronts.get("scatter"):
            places = np.arange(len(example.network.facilities))
            rows += [
                (
                    example.number,
                    solution,
                    cost,
                    late,
                    arrangement(places, front.designs[design - 1]),
                )
                for solution, (cost, late, design) in enumerate(
                    front.rows[["total_cost", "tardiness", "design"]], 1
                )
            ]
    return pd.DataFrame(
        rows, columns=["example", "solution", "total_cost", "tardiness", "arrangement"]
    )


def table_5(examples: Sequence[Example]) -> pd.DataFrame:
    """Each method's best value of each objective, beside the printed model's LP relaxation."""
    rows = []
    for example in examples:
        model = PrintedModel(example.network)
        for name, objective in (("total_cost", model.z1), ("tardiness", model.z2)):
            best = {method: front.rows[name].min() for method, front in example.fronts.items()}
            paper_best, paper_relaxed = published.BEST_AND_RELAXED[example.number][name]
            rows.append(
                {
                    "example": example.number,
                    "objective": name,
                    **{method: best.get(method, np.nan) for method in METHODS},
                    "lp_relaxation": model.relaxed(objective),
                    "paper_best": paper_best,
                    "paper_lp_relaxation": paper_relaxed,
                }
            )
    return pd.DataFrame(rows)


def table_6(examples: Sequence[Example]) -> pd.DataFrame:
    """Times, with what each method had to show for them."""
    return pd.DataFrame(
        {"example": example.number, "method": method}
        | _outcome(example, method)
        | {"paper_seconds": published.SECONDS[example.number]}
        for example in examples
        for method in METHODS
    )


def _outcome(example: Example, method: str) -> dict[str, object]:
    """`mean_excess` is cost above the best of all methods, over the limits that this one meets."""
    if not (front := example.fronts.get(method)):
        return {"status": "none_found"}
    fronts = example.fronts.values()
    least = min(other.rows["tardiness"][-1] for other in fronts)
    limits = np.linspace(least, max(other.rows["tardiness"][0] for other in fronts), 200)
    best, own = np.min([other.cost_at(limits) for other in fronts], axis=0), front.cost_at(limits)
    met = np.isfinite(own)
    return {
        "status": front.status.reason,
        "seconds": front.status.seconds,
        "plans": len(front),
        "designs": len(front.designs),
        "gap": front.gap,
        "mean_excess": (own[met] / best[met] - 1).mean(),
    }
