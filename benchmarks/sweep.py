"""A sweep of five values on the paper's third example, and the analysis that a click asks for."""

import time

import rlnet
from rlnet import analysis
from rlnet.solver import warm_up

SWEPT = ("expected_cycle_hours", "installation_cost", "transport_time")
REPEATS = 20


def main() -> None:
    warm_up()
    network = rlnet.generate(3)
    print("| Five values of | Seconds | Worst proven gap | Values proven to 0.5% |")
    print("| --- | --- | --- | --- |")
    for parameter in SWEPT:
        started = time.perf_counter()
        result = analysis.sweep(network, parameter)
        seconds, table = time.perf_counter() - started, result.table
        proven = (table["status"] == "proven").sum()
        print(f"| `{parameter}` | {seconds:.1f} | {table['gap'].max():.2%} | {proven} |")

    front = max(result.fronts.values(), key=len)
    plan = analysis.balanced(front)
    calls = {
        "balanced": lambda: analysis.balanced(front),
        "next_step": lambda: analysis.next_step(front, plan),
        "distinct_designs": lambda: analysis.distinct_designs(front),
        "safe_sites": lambda: analysis.safe_sites(front),
        "hold": lambda: analysis.hold(plan, network),
    }
    print(f"\n| On a front of {len(front):,} plans | Milliseconds |\n| --- | --- |")
    for name, call in calls.items():
        started = time.perf_counter()
        for _ in range(REPEATS):
            call()
        print(f"| `{name}` | {1000 * (time.perf_counter() - started) / REPEATS:.1f} |")


if __name__ == "__main__":
    main()
