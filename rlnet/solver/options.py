"""How to solve."""

from typing import Literal

from rlnet.declared import Declared, declare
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
        "Stop once every plan is proven this close to the best; 0.005 is 0.5%.",
        group="solve", ge=0, le=0.5,
    )  # fmt: skip
    seed: int = declare(
        0, "Seed", "Repeats a run that ends before its time limit.", group="solve", ge=0
    )
