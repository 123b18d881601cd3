"""How quick the simulation is, and how far the stated share on time is from the simulated one."""

import time

import numpy as np

import rlnet
from rlnet import analysis
from rlnet.analysis.selection import spread_rows

PERIODS, RETURNS, REPEATS = 10, 100_000, 5
PLANS, GAP = 25, 0.01
CASES = [("us", None), ("today", None), ("us-queues", 2), ("us", 5), ("today", 1.5)]


def speed() -> None:
    print(f"| {PERIODS} periods of {RETURNS:,} returns | Least CPU time of {REPEATS}, s |")
    print("| --- | ---: |")
    for name, label in (("us", "Two repair times"), ("today", "One repair time")):
        network = rlnet.sample(name)
        network = analysis.vary(network, "volume", RETURNS / network.returns.sum())
        plan, seconds = analysis.balanced(rlnet.solve(network, gap=0.05)), []
        for seed in range(REPEATS):
            started = time.process_time()
            analysis.simulate(plan, PERIODS, seed=seed)
            seconds.append(time.process_time() - started)
        print(f"| {label} | {min(seconds):.2f} |")


def caution() -> None:
    print("\n| Sample | Allowance | Simulated less stated, points | Fastest: stated | Simulated |")
    print("| --- | ---: | ---: | ---: | ---: |")
    for name, hours in CASES:
        front = rlnet.solve(rlnet.sample(name).with_settings(queue_hours=hours), gap=GAP)
        played = [analysis.simulate(front.plan(row + 1)) for row in spread_rows(front, PLANS)]
        points = 100 * np.array([each.share_on_time - each.stated_share_on_time for each in played])
        print(
            f"| `{name}` | {hours or 'none'} | {points.min():+.1f} to {points.max():+.1f} "
            f"| {played[-1].stated_share_on_time:.1%} | {played[-1].share_on_time:.1%} |",
            flush=True,
        )


def main() -> None:
    speed()
    caution()


if __name__ == "__main__":
    main()
