"""What it costs to store a live front, beside what it costs to list that front's plans."""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

import rlnet
from rlnet.files import stored
from rlnet.files.tables import csv_bytes

SOLVE_SECONDS = 20
REPEATS = 3


def cpu_ms(work: Callable[[], object]) -> float:
    times = []
    for _ in range(REPEATS):
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return 1000 * min(times)


def with_every_lane(network: rlnet.Network) -> rlnet.Network:
    ends = [network.stores["id"], network.facilities["id"]]
    lanes = pd.MultiIndex.from_product(ends, names=["from", "to"]).to_frame(index=False)
    cost, hours = np.random.default_rng(0).uniform(1, 50, (2, len(lanes)))
    return network.replace(lanes=lanes.assign(cost=cost, hours=hours))


def network_row(label: str, network: rlnet.Network) -> str:
    # Copies, because a network that is in use is packed only once.
    copies = [network.replace() for _ in range(REPEATS)]
    data = stored.pack_network(network)
    pack = cpu_ms(lambda: stored.pack_network(copies.pop()))
    unpack = cpu_ms(lambda: stored.unpack_network(data))
    return row(label, data, pack, unpack, cpu_ms(network.replace))


def row(label: str, data: bytes, pack: float, unpack: float, baseline: float) -> str:
    return f"| {label} | {len(data) / 1e6:.2f} | {pack:.0f} | {unpack:.0f} | {baseline:.0f} |"


def main() -> None:
    retail = rlnet.generate(stores=3_000, facilities=85, products=1, side=400)
    front = rlnet.solve(retail, time_limit=SOLVE_SECONDS)
    data = stored.pack_front(front)
    print("| Stored | MB | Pack, CPU ms | Unpack, CPU ms | Baseline, CPU ms |")
    print("| --- | --- | --- | --- | --- |")
    print(
        row(
            f"A front of {len(front):,} plans, 3,000 stores",
            data,
            cpu_ms(lambda: stored.pack_front(front)),
            cpu_ms(lambda: stored.unpack_front(data, retail)),
            cpu_ms(lambda: csv_bytes(replace(front).table)),
        )
    )
    print(network_row("A network of 3,000 stores", retail))
    lanes = with_every_lane(rlnet.generate(stores=1_000, facilities=100))
    print(network_row("A network of 100,000 lanes", lanes))
    print("\nThe baseline is writing front.csv, or building the network from its tables.")


if __name__ == "__main__":
    main()
