"""One front for each value of a parameter."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import pandas as pd

from rlnet.analysis.selection import balanced
from rlnet.analysis.sensitivity.parameters import parameter_named, vary
from rlnet.arguments import checks_kinds
from rlnet.errors import Fault, InputError, NoPlanError, NoPlanFoundError
from rlnet.limits import Limit
from rlnet.model import Front
from rlnet.network import Network
from rlnet.solver import Options, solve

SWEEP_VALUES = Limit(20, "values in a sweep", "Sweep a wider step first, then narrow it.")
SECONDS_PER_ROOT_OF_SIZE = 0.1
FEWEST_SECONDS = 5


@dataclass(frozen=True)
class Sweep:
    """The front at each value, and for each value that has none, the error that says why."""

    parameter: str
    fronts: Mapping[float, Front]
    failures: Mapping[float, NoPlanError | NoPlanFoundError] = field(default_factory=dict)

    @property
    def table(self) -> pd.DataFrame:
        """A row for each value: its cheapest, balanced and fastest plan, and its worst gap."""
        rows = {
            value: {
                "status": "no_plan" if isinstance(why, NoPlanError) else "none_found",
                "problem": str(why),
            }
            for value, why in self.failures.items()
        }
        rows |= {value: _outline(front) for value, front in self.fronts.items()}
        figures = [
            f"{plan}_{figure}"
            for plan in ("cheapest", "balanced", "fastest")
            for figure in ("cost", "tardiness", "facilities")
        ]
        table = pd.DataFrame(
            [rows[value] | {"value": value} for value in sorted(rows)],
            columns=["value", *figures, "gap", "status", "problem"],
        )
        return table.astype(dict.fromkeys(figures[2::3], "Int64"))


def _outline(front: Front) -> dict[str, Any]:
    found: dict[str, Any] = {"gap": front.gap, "status": front.status.reason}
    solutions = {"cheapest": 1, "balanced": balanced(front).solution or 1, "fastest": len(front)}
    for name, solution in solutions.items():
        row = front.rows[solution - 1]
        found[f"{name}_cost"], found[f"{name}_tardiness"] = row["total_cost"], row["tardiness"]
        found[f"{name}_facilities"] = (front.designs[row["design"] - 1] > 0).sum()
    return found


def variants(network: Network, parameter: str, values: Iterable[float]) -> dict[float, Network]:
    """The network at each distinct value, in rising order. Raises for every bad value at once."""
    parameter_named(parameter)
    try:
        distinct = sorted(set(map(float, [values] if isinstance(values, str) else values)))
    except (TypeError, ValueError):
        raise InputError(f"a sweep takes a list of numbers, not {values!r}") from None
    if not distinct:
        raise InputError("a sweep needs at least one value")
    SWEEP_VALUES.check(len(distinct))
    networks, faults = {}, list[Fault]()
    for value in distinct:
        try:
            networks[value] = vary(network, parameter, value)
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(faults)
    return networks


def seconds_per_value(network: Network) -> float:
    """A sweep's usual time limit for each value: 7 s at 80 × 20 × 3, a minute at most."""
    size = network.returns.size * len(network.facilities)
    seconds = round(SECONDS_PER_ROOT_OF_SIZE * math.sqrt(size))
    return float(min(max(seconds, FEWEST_SECONDS), Options().time_limit))


@checks_kinds
def sweep(
    network: Network,
    parameter: str,
    values: Iterable[float] | None = None,
    *,
    start: Front | None = None,
    on_progress: Callable[[float, Front], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    **options: Any,
) -> Sweep:
    """Solve at each value of a parameter (see `vary`), each solve starting from the last.

    Without `values`, five around the network's own. `options` are those of `solve`, and
    `time_limit` is for each value. `on_progress` gets the value and its improving front. Once
    `should_stop` returns true, the sweep ends with the values that it has reached.
    """
    if values is None:
        values = parameter_named(parameter).suggested(network)
    networks = variants(network, parameter, values)
    options = {"time_limit": seconds_per_value(network)} | options
    fronts, failures = {}, {}
    for value, varied in networks.items():
        if should_stop and should_stop():
            break
        report = partial(on_progress, value) if on_progress else None
        try:
            start = solve(
                varied, start=start, on_progress=report, should_stop=should_stop, **options
            )
        except (NoPlanError, NoPlanFoundError) as error:
            failures[value] = error
        else:
            fronts[value] = start
    return Sweep(parameter, fronts, failures)
