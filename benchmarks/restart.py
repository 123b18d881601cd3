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
    print("| Change | Start | First front, s | Excess at 0.5 s | Within 0.5% at, s |")
    print("| --- " * 5 + "|")
    for name, value in CHANGES.items():
        changed = before.network.with_settings(**{name: value})
        runs = [history(changed, start=start, time_limit=SECONDS) for start in (before, None)]
        limits = limits_along(runs[0][-1])
        best = runs[0][-1].cost_at(limits).clip(max=runs[1][-1].cost_at(limits))
        for start, run in zip(("The last run", "Nothing"), runs, strict=True):
            excess = {f.status.seconds: (f.cost_at(limits) / best).mean() - 1 for f in run}
            early = min(share for seconds, share in excess.items() if seconds <= 0.5)
            usable = min((s for s, share in excess.items() if share <= USABLE), default=math.inf)
            figures = f"{min(excess):.2f} | {early:.1%} | {usable:.2f}"
            print(f"| `{name}` to {value} | {start} | {figures} |", flush=True)
