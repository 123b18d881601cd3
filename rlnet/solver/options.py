"""How to solve."""

from typing import Literal

from rlnet.declared import SHARE, Declared, declare
from rlnet.limits import SOLVE_SECONDS


class Options(Declared):
    """The options of a solve. Those in the group "scatter" matter to that method alone."""

    method: Literal["auto", "scatter", "milp"] = declare(
        "auto", "Method",
        "auto: fast, with proof. scatter: the paper's own search. milp: HiGHS, for small networks.",
        group="solve",
    )  # fmt: skip
    time_limit: float = declare(
        60.0, "Time limit",
        "For the whole solve. It ends sooner once every plan is proven.",
        group="solve", unit="seconds", gt=0, le=SOLVE_SECONDS,
    )  # fmt: skip
    gap: float = declare(
        0.005, "Proof wanted",
        "Stop once every plan is proven this close to the best.",
        group="solve", unit=SHARE, ge=0, le=0.5,
    )  # fmt: skip
    seed: int = declare(
        0, "Seed", "Repeats a run that ends before its time limit.", group="solve", ge=0
    )
    trial_designs: int = declare(
        50, "Trial designs", "Random designs that the scatter search starts from.",
        group="scatter", symbol="P1", ge=1, le=10_000,
    )  # fmt: skip
    cheapest_kept: int = declare(
        4, "Cheapest kept", "The cheapest designs in the reference set.",
        group="scatter", symbol="R1", ge=1, le=100,
    )  # fmt: skip
    fastest_kept: int = declare(
        4, "Least tardy kept", "The least tardy designs in the reference set.",
        group="scatter", symbol="R2", ge=1, le=100,
    )  # fmt: skip
    diverse_kept: int = declare(
        3, "Diverse kept", "The designs in the reference set that differ most from the rest.",
        group="scatter", symbol="R3", ge=0, le=100,
    )  # fmt: skip
    gamma: int = declare(
        5, "Plans for each design", "Tardiness limits at which each design is solved.",
        group="scatter", symbol="γ", ge=2, le=1_000,
    )  # fmt: skip
