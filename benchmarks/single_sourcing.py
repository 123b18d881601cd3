"""`auto` under single_sourcing: beside HiGHS on the same work, and alone on larger networks."""

import time

import numpy as np
import pandas as pd

import rlnet
from benchmarks._fronts import history, limits_along
from rlnet.model import Problem
from rlnet.solver import warm_up
from rlnet.solver.highs.exact import solve_limit

ONE_PLAN_GAP, ONE_PLAN_SECONDS = 1e-4, 20
BUILDINGS = ((50, 20, 2.5), (150, 30, 3.0), (200, 30, 2.0))  # stores, sites, capacity / load
FRONTS = ((24, 7, 100, 15), (80, 20, 200, 20))  # stores, candidates, side, time limit
LARGER = ((300, 50, 350, 30), (3_000, 85, 500, 30))


def buildings(stores: int, sites: int, capacity: float) -> rlnet.Network:
    """The classical problem: sites of one size each, taken whole, and nothing is ever late."""
    random = np.random.default_rng(stores)
    returns = random.integers(10, 51, stores)
    sizes = (random.uniform(0.7, 1.3, sites) * capacity * returns.sum() / sites).round()
    rent = (sizes * random.uniform(1, 3, sites)).round()
    shops = pd.DataFrame({"kind": "collection", "returns": returns})
    halls = pd.DataFrame(
        {"kind": "facility", "unit_capacity_hours": sizes, "fixed_cost": rent, "max_units": 1}
    )
    table = pd.concat([shops, halls], ignore_index=True)
    table["id"] = [f"S{number}" for number in table.index]
    table[["x", "y"]] = random.uniform(0, 100, (len(table), 2))
    settings = rlnet.Settings(single_sourcing=True, default_repair_hours=1, hours_per_distance=0)
    return rlnet.Network(table, settings=settings)


def recipe(stores: int, facilities: int, side: int) -> rlnet.Network:
    network = rlnet.generate(stores=stores, facilities=facilities, side=side)
    return network.with_settings(single_sourcing=True)


def one_plan() -> None:
    print("| Stores × sites | `auto`, s | Gap | HiGHS, s | Gap | HiGHS's plan against `auto`'s |")
    print("| --- " * 6 + "|")
    for stores, sites, capacity in BUILDINGS:
        network = buildings(stores, sites, capacity)
        front = rlnet.solve(network, gap=ONE_PLAN_GAP, time_limit=ONE_PLAN_SECONDS)
        began = time.monotonic()
        highs = solve_limit(Problem.of(network), gap=ONE_PLAN_GAP, seconds=ONE_PLAN_SECONDS)
        print(
            f"| {stores} × {sites} | {front.status.seconds:.1f} | {front.gap:.3%} "
            f"| {time.monotonic() - began:.1f} | {1 - highs.bound / highs.total_cost:.3%} "
            f"| {highs.total_cost / front.cost_at(np.inf) - 1:+.3%} |",
            flush=True,
        )


def whole_fronts() -> None:
    print("\n| Stores × candidates | Method | First front, s | Ended, s | Plans | Excess | Gap |")
    print("| --- " * 7 + "|")
    for *size, seconds in FRONTS + LARGER:
        methods = ("auto", "milp") if (*size, seconds) in FRONTS else ("auto",)
        runs = {name: history(recipe(*size), method=name, time_limit=seconds) for name in methods}
        limits = limits_along(runs["auto"][-1])
        best = np.min([fronts[-1].cost_at(limits) for fronts in runs.values()], axis=0)
        for method, fronts in runs.items():
            front = fronts[-1]
            first = next((f for f in fronts if len(f) > 2), front).status.seconds
            excess = front.cost_at(limits) / best - 1
            reached = np.isfinite(excess)
            missed = f", {(~reached).sum()} missed" * (not reached.all())
            compared = f"{excess[reached].mean():.2%}{missed}" if len(runs) > 1 else ""
            print(
                f"| {size[0]:,} × {size[1]} | `{method}` | {first:.1f} "
                f"| {front.status.seconds:.1f} | {len(front):,} | {compared} "
                f"| {front.table['gap'].mean():.2%} / {front.gap:.2%} |",
                flush=True,
            )


def main() -> None:
    warm_up(single_sourcing=True)
    one_plan()
    whole_fronts()
