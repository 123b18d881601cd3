"""The inputs that can be swept, and the network with one of them changed."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rlnet.analysis import words
from rlnet.arguments import checks_kinds
from rlnet.declared import SHARE
from rlnet.errors import Fault, InputError
from rlnet.limits import LARGEST_NUMBER
from rlnet.network import Network, Settings, columns
from rlnet.phrases import suggest

ROUND_HOURS = np.outer(10.0 ** np.arange(-2, 5), [1, 1.5, 2, 3, 5, 7.5]).ravel().round(6)


@dataclass(frozen=True)
class Parameter:
    """A setting, which takes the value given, or a factor on the network's own figures."""

    name: str
    label: str
    help: str
    symbol: str = ""
    unit: str = ""
    scale: Callable[[Network, float], Network] | None = None
    usual_factors: tuple[float, ...] = (0.5, 0.75, 1, 1.25, 1.5)

    def current(self, network: Network) -> float:
        """The value that leaves the network as it is. None for a setting that is not set."""
        return 1.0 if self.scale else getattr(network.settings, self.name)

    def suggested(self, network: Network) -> list[float]:
        """Five values around the current one, which is among them if there is one."""
        now = self.current(network)
        if self.name == "queue_hours" and not now:  # it is a small part of the time to spare
            middle = int(np.searchsorted(ROUND_HOURS, spare_hours(network) / 10))
            first = min(max(middle - 3, 0), len(ROUND_HOURS) - 5)
            return [float(hours) for hours in ROUND_HOURS[first : first + 5]]
        if self.name in ("alpha", "max_utilisation"):
            stride = 0.1 if self.name == "alpha" else 0.05
            steps = [now + step * stride for step in (0, -1, 1, -2, 2, -3, 3, -4, 4)]
            others = [value for value in steps[1:] if 1e-9 < value < 1 + 1e-9][:4]
        elif now:
            others = [now * factor for factor in self.usual_factors if factor != 1]
        else:
            step = Settings.declarations()[self.name].default / 2
            others = [step * multiple for multiple in (1, 2, 3, 4)]
        return sorted({now, *(float(f"{value:.3g}") for value in others)})

    def describe(self, value: float) -> str:
        """A short label for one value: "tₑ = 24 hours", "Return volume × 1.2"."""
        if self.scale:
            return f"{self.label} × {value:.10g}"
        if self.unit == SHARE:
            return f"{self.symbol} = {100 * value:.10g}%"
        return f"{self.symbol} = {value:.10g} {self.unit}".rstrip()


def spare_hours(network: Network) -> float:
    """What the promise leaves of a return's time after its repair; at least a quarter of either."""
    returns, promise = network.returns.sum(), network.settings.expected_cycle_hours
    repair = network.repair_load / returns if returns else network.repair_hours.mean()
    return float(max(promise - repair, promise / 4, repair / 4))


def _setting(name: str, usual_factors: tuple[float, ...] = Parameter.usual_factors) -> Parameter:
    declared = Settings.declarations()[name]
    return Parameter(
        name,
        declared.label,
        declared.help,
        words.symbol(declared.symbol),
        declared.unit,
        None,
        usual_factors,
    )


def _scaling(
    settings: tuple[str, ...], site_columns: Callable[[Network], list[str]], lane_columns: list[str]
) -> Callable[[Network, float], Network]:
    """Scale a figure wherever it is given: as a rate or default, at a site, or on a lane."""

    def scale(network: Network, factor: float) -> Network:
        sites, lanes = network.sites, network.lanes
        sites[site_columns(network)] *= factor
        lanes[lane_columns] *= factor
        given = network.settings.model_dump(include=set(settings), exclude_none=True)
        rates = network.settings.changed(**{name: rate * factor for name, rate in given.items()})
        return network.replace(sites=sites, lanes=lanes, settings=rates)

    return scale


PARAMETERS = {
    parameter.name: parameter
    for parameter in (
        _setting("alpha"),
        _setting("expected_cycle_hours", (0.6, 0.8, 1, 1.2, 1.4)),
        _setting("parts_per_return", (0, 0.5, 1, 2, 4)),
        Parameter(
            "installation_cost",
            "Installation cost",
            "A factor on the cost of units and of opening a site.",
            scale=_scaling(("fixed_cost_factor",), lambda _: ["opening_cost"], []),
        ),
        Parameter(
            "transport_cost",
            "Transport cost",
            "A factor on the cost of moving returns and parts, lanes included.",
            scale=_scaling(
                ("cost_per_distance", "parts_cost_per_distance"), lambda _: [], ["cost"]
            ),
        ),
        Parameter(
            "transport_time",
            "Transport time",
            "A factor on the hours of every trip, lanes included.",
            scale=_scaling(("hours_per_distance",), lambda _: [], ["hours"]),
        ),
        Parameter(
            "volume",
            "Return volume",
            "A factor on every store's returns. The size of a unit stays.",
            scale=_scaling(("default_returns",), lambda n: columns.returns_columns(n.sites), []),
            usual_factors=(0.8, 0.9, 1, 1.1, 1.2),
        ),
        _setting("max_utilisation"),
        _setting("queue_hours", (0.25, 0.5, 1, 2, 4)),
    )
}


def parameter_named(name: str) -> Parameter:
    if name not in PARAMETERS:
        hint = suggest(name, PARAMETERS) or f": choose from {', '.join(PARAMETERS)}"
        raise InputError(f"{name} cannot be swept{hint}")
    return PARAMETERS[name]


def read_values(text: str) -> list[float]:
    """Numbers as typed, set apart by spaces, commas or semicolons.

    "0,8" and "0,8 0,9" are refused, since their commas could be decimal ones.
    """
    entries = re.split(r"[\s;]+|,(?=\s|$)", text.strip())
    if len(entries) == 1 and not re.fullmatch(r"\d+,\d+", entries[0]):
        entries = entries[0].split(",")
    values, faults = [], []
    for entry in filter(None, entries):
        try:
            values.append(float(entry))
        except ValueError:
            faults.append(Fault(f"{entry!r} is not a number: write values as 0.8, 1, 1.2"))
    if faults or not values:
        raise InputError(faults or "give at least one value")
    return values


@checks_kinds
def vary(network: Network, parameter: str, value: float) -> Network:
    """The network with one of `PARAMETERS` changed.

    A setting, such as `alpha` or `queue_hours`, takes the value. For `installation_cost`,
    `transport_cost`, `transport_time` and `volume` it is a factor: 1.2 is a fifth more.
    """
    scale = parameter_named(parameter).scale
    if scale is None:
        return network.with_settings(**{parameter: value})
    if not 0 <= value <= LARGEST_NUMBER or (value == 0 and parameter == "volume"):
        least = "above 0" if parameter == "volume" else "from 0 up"
        raise InputError(f"{parameter} takes a factor {least}, such as 1.2, not {value:g}")
    return scale(network, value)
