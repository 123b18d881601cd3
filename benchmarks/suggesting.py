"""How long Suggest sites takes on 3,000 stores, against the solve, and what its sites save."""

import time

import numpy as np
import pandas as pd

import rlnet
from rlnet import analysis
from rlnet.places import gazetteer

STORES, CANDIDATES = 3_000, 40


def american_towns() -> rlnet.Network:
    """A store in each of the largest towns, and candidates in some of them, drawn at random."""
    towns = pd.DataFrame(gazetteer.country("US").towns)
    towns = towns[~towns["state"].isin(["AK", "HI"])].nlargest(STORES, "population")
    stores = towns.assign(kind="collection", returns=np.sqrt(towns["population"]).round())
    facilities = towns.sample(CANDIDATES, random_state=0).assign(kind="facility", fixed_cost=4e4)
    sites = pd.concat([stores, facilities], ignore_index=True).drop(columns=["state", "population"])
    return rlnet.Network(sites.assign(id=sites.index), settings={"unit_capacity_hours": 100_000})


def main() -> None:
    square = rlnet.generate(stores=STORES, facilities=CANDIDATES, products=1, seed=0)
    print("| Network | Solve (CPU s) | Suggest (CPU s) | Estimated saving | After solving again |")
    print("| --- | --: | --: | --: | --: |")
    for name, network in {"American towns": american_towns(), "The square": square}.items():
        start = time.process_time()
        front = rlnet.solve(network, time_limit=60)
        solved, plan = time.process_time(), analysis.balanced(front)
        found = analysis.suggest_sites(front, plan)
        seconds = time.process_time() - solved
        estimate = found.table["saving"].clip(lower=0).sum() / plan.total_cost
        after = rlnet.solve(found.network, start=front, time_limit=60)
        saving = -analysis.like_for_like(plan, after).extra_cost / plan.total_cost
        print(f"| {name} | {solved - start:.1f} | {seconds:.1f} | {estimate:.1%} | {saving:.1%} |")


if __name__ == "__main__":
    main()
