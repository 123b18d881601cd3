"""What `auto` proves within a time limit, on four kinds of draw at each size."""

import rlnet
from benchmarks._fronts import history
from rlnet.solver import warm_up

SIZES = (  # stores, candidates, side of the square, time limit
    (20, 8, 100, 3),
    (50, 15, 150, 6),
    (80, 20, 200, 10),
    (300, 50, 350, 30),
    (1_000, 100, 500, 60),
)
DRAWS = (  # clusters, settings; each has its place in this list as its seed
    (0, {}),
    (0, {"alpha": 1, "expected_cycle_hours": 45}),
    (0, {"alpha": 0.5}),
    (5, {"expected_cycle_hours": 15}),
)


def measure(network: rlnet.Network, seconds: int) -> tuple[float, float, int, float, float]:
    first, *_, front = history(network, time_limit=seconds)
    return (
        first.status.seconds,
        front.status.seconds,
        len(front),
        100 * front.table["gap"].mean(),
        100 * front.gap,
    )


def main() -> None:
    warm_up()
    print(
        "| Stores × candidates | Limit, s | First front, s | Ended, s | Plans | Mean gap, % "
        "| Worst gap, % |\n" + "| --- " * 7 + "|"
    )
    for stores, facilities, side, seconds in SIZES:
        size = {"stores": stores, "facilities": facilities, "side": side}
        runs = [
            measure(
                rlnet.generate(**size, clusters=towns, seed=n).with_settings(**changes), seconds
            )
            for n, (towns, changes) in enumerate(DRAWS)
        ]
        ranges = (
            f"{min(values):{form}} to {max(values):{form}}"
            for values, form in zip(
                zip(*runs, strict=True), (".2f", ".1f", ",", ".2f", ".2f"), strict=True
            )
        )
        print(f"| {stores:,} × {facilities} | {seconds} | {' | '.join(ranges)} |", flush=True)
