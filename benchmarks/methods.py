"""The three methods on the paper's three examples: time to one quality, and quality at one time."""

import numpy as np

import rlnet
from benchmarks._fronts import history, limits_along
from rlnet import Front
from rlnet.solver import warm_up

SECONDS = {"auto": 10, "milp": 20, "scatter": 180}


def quality(front: Front | None, limits: np.ndarray, best: np.ndarray) -> tuple[int, float]:
    """The limits missed, and the mean excess cost at the others. Less is better."""
    excess = front.cost_at(limits) / best - 1 if front else np.full(len(limits), np.inf)
    reached = np.isfinite(excess)
    return int((~reached).sum()), float(excess[reached].mean()) if reached.any() else np.nan


def worded(missed: int, excess: float) -> str:
    return "no plan" if np.isnan(excess) else f"{excess:.2%}" + f", {missed} missed" * bool(missed)


def main() -> None:
    warm_up()
    print("| Example | Method | Ended | Excess | At `auto`'s end | `auto` sooner by |")
    print("| --- | --- | --- | --- | --- | --- |")
    for example in (1, 2, 3):
        network = rlnet.generate(example)
        runs = {name: history(network, method=name, time_limit=s) for name, s in SECONDS.items()}
        auto = runs["auto"]
        limits = limits_along(auto[-1])
        best = np.min([fronts[-1].cost_at(limits) for fronts in runs.values()], axis=0)
        for method, fronts in runs.items():
            status, final = fronts[-1].status, quality(fronts[-1], limits, best)
            by_then = [f for f in fronts if f.status.seconds <= auto[-1].status.seconds]
            early = quality(by_then[-1] if by_then else None, limits, best)
            own, autos = (
                next((f.status.seconds for f in run if quality(f, limits, best) <= final), np.inf)
                for run in (fronts, auto)
            )
            print(
                f"| {example} | `{method}` | {status.seconds:.1f} s, {status.reason} "
                f"| {worded(*final)} | {worded(*early)} | {own / autos:,.0f}× |",
                flush=True,
            )
