"""How soon an 80 × 20 front is usable after a change, from the last run's designs and from none."""

import math

import rlnet
from benchmarks._fronts import history, limits_along
from rlnet.solver import warm_up

SECONDS = 5
USABLE = 0.005
"""The mean cost above the better of the two final fronts, with no limit missed."""
CHANGES = {"alpha": 0.7, "expected_cycle_hours": 25, "fixed_cost_factor": 1.25}


def main() -> None:
    warm_up()
    before = rlnet.solve(rlnet.generate(3), time_limit=SECONDS)
    print("| Change | From the last run, s | From nothing, s |\n| --- | --- | --- |")
    for name, value in CHANGES.items():
        changed = before.network.with_settings(**{name: value})
        runs = [history(changed, start=start, time_limit=SECONDS) for start in (before, None)]
        limits = limits_along(runs[0][-1])
        best = runs[0][-1].cost_at(limits).clip(max=runs[1][-1].cost_at(limits))
        usable = [
            [f for f in run if (f.cost_at(limits) / best).mean() <= 1 + USABLE] for run in runs
        ]
        warm, cold = (fronts[0].status.seconds if fronts else math.inf for fronts in usable)
        print(f"| `{name}` to {value} | {warm:.2f} | {cold:.2f} |", flush=True)
