"""HiGHS proving 24 limits of an 80 × 20 front to 0.5%, one by one, against the whole front."""

import time

import rlnet
from benchmarks._fronts import COUNT, limits_along
from rlnet.model import Problem
from rlnet.solver import warm_up
from rlnet.solver.highs.exact import solve_limit

GAP = 0.005
SAMPLE = (2, 8, 14, 20)
"""HiGHS is timed at the middle of each quarter of the limits, and the sum is scaled up."""
SECONDS_A_LIMIT = 60


def main() -> None:
    warm_up()
    network = rlnet.generate(3)
    front = rlnet.solve(network, gap=GAP, time_limit=300)
    limits, problem, total = limits_along(front), Problem.of(network), 0.0
    print("| Limit | HiGHS, seconds | Proven |\n| --- | --- | --- |")
    for index in SAMPLE:
        started = time.perf_counter()
        outcome = solve_limit(problem, limits[index], GAP, SECONDS_A_LIMIT)
        seconds = time.perf_counter() - started
        total += seconds * COUNT / len(SAMPLE)
        print(
            f"| {index + 1} | {seconds:.1f} | {'yes' if outcome.finished else 'no'} |", flush=True
        )
    ours = front.status.seconds
    print(
        f"\nHiGHS: {total:,.0f} s for {COUNT} limits, or more if a sample was cut short. `auto`: "
        f"{ours:.1f} s for {len(front):,} plans, {front.status.reason}. "
        f"Ratio: {total / ours:,.0f}×."
    )
