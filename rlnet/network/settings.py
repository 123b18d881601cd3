"""The settings of a network."""

from typing import Literal, Self

from rlnet.declared import SHARE, Declared, declare
from rlnet.limits import LARGEST_NUMBER

KM_PER_MILE = 1.609344
PLANE_RATES = {"hours_per_distance": 0.6, "cost_per_distance": 0.1, "parts_cost_per_distance": 0.05}
RATES_PER_KM = {
    "hours_per_distance": 0.035,
    "cost_per_distance": 0.012,
    "parts_cost_per_distance": 0.006,
}
GLOBE_ROAD_FACTOR = 1.2
PERIOD_HOURS = {"year": 8760.0, "quarter": 2190.0, "month": 730.0, "week": 168.0, "day": 24.0}


class Settings(Declared):
    """Everything about a network that is not a site, a product or a lane."""

    alpha: float = declare(
        0.8, "Economies of scale",
        "n units cost n to the power α times one unit. At 1 there is no saving.",
        group="main", symbol="α", gt=0, le=1,
    )  # fmt: skip
    expected_cycle_hours: float = declare(
        30.0, "Promised turnaround",
        "A return is late once transport and repair take longer than this.",
        group="main", symbol="t_e", unit="hours", ge=0, le=LARGEST_NUMBER,
    )  # fmt: skip
    parts_per_return: float = declare(
        0.2, "Parts per return",
        "Spare parts that a repair uses, on average.",
        group="main", symbol="ρ", ge=0, le=LARGEST_NUMBER,
    )  # fmt: skip
    unit_capacity_hours: float | None = declare(
        None, "Size of a unit",
        "Repair hours that one unit of capacity gives in a period, at sites with no size of "
        "their own.",
        group="main", symbol="b", unit="hours a {period}", gt=0, le=LARGEST_NUMBER,
    )  # fmt: skip
    fixed_cost_factor: float = declare(
        1.0, "Installation cost factor",
        "Scales the cost of a unit at every site. That cost is one period's share.",
        group="costs", ge=0, le=LARGEST_NUMBER,
    )  # fmt: skip
    cost_per_distance: float | None = declare(
        None, "Transport cost",
        "One return's round trip, for each unit of one-way distance.",
        group="costs", symbol="c_ij", unit="{currency} per {distance}", ge=0, le=LARGEST_NUMBER,
    )  # fmt: skip
    parts_cost_per_distance: float | None = declare(
        None, "Parts transport cost",
        "One part's round trip, for each unit of one-way distance.",
        group="costs", symbol="c_jh", unit="{currency} per {distance}", ge=0, le=LARGEST_NUMBER,
    )  # fmt: skip
    hours_per_distance: float | None = declare(
        None, "Transport time",
        "Hours there and back, for each unit of one-way distance.",
        group="costs", symbol="t_ij", unit="hours per {distance}", ge=0, le=LARGEST_NUMBER,
    )  # fmt: skip
    road_factor: float | None = declare(
        None, "Road factor",
        "How much longer the road is than the straight line.",
        group="advanced", gt=0, le=100,
    )  # fmt: skip
    distance_unit: Literal["km", "mi"] = declare(
        "km", "Distance unit",
        "The unit of lanes' distances and of the rates. Bare x and y have no unit.",
        group="advanced",
    )  # fmt: skip
    projected: bool = declare(
        False, "x and y are a real map's",
        "They are in the distance unit, and get the usual rates for roads. A file whose "
        "coordinates name a unit sets this.",
        group="advanced",
    )  # fmt: skip
    co2_per_distance: float | None = declare(
        None, "CO₂ of transport",
        "One return's round trip, for each unit of one-way distance. Plans then report their CO₂.",
        group="advanced", unit="kg per {distance}", ge=0, le=LARGEST_NUMBER,
    )  # fmt: skip
    parts_cost: Literal["by_flow", "every_site"] = declare(
        "by_flow", "Parts are paid for",
        "by_flow: parts follow the returns. every_site: the paper's printed formula, in which "
        "every candidate pays for all parts.",
        group="advanced",
    )  # fmt: skip
    period: str = declare(
        "year", "Period",
        "The time that returns, capacity and all costs cover. Files that name another period are "
        "converted when read. Changing it afterwards converts nothing.",
        group="advanced",
    )  # fmt: skip
    period_hours: float | None = declare(
        None, "Hours in a period",
        "The clock that queues run on. Left empty, a year has 8,760, and likewise a quarter, "
        "month, week or day. To count working hours only, give 2,080 and times to match.",
        group="advanced", symbol="P", unit="hours", gt=0, le=LARGEST_NUMBER,
    )  # fmt: skip
    arrival_variability: float = declare(
        1.0, "Variability of arrivals",
        "1 if returns arrive independently of each other. If they come in bursts of n on "
        "average, 2n − 1. It matters only to queues.",
        group="advanced", symbol="v", ge=1, le=1000,
    )  # fmt: skip
    currency: str | None = declare(
        None, "Currency", "Shown beside costs. A label only.", group="advanced"
    )
    default_repair_hours: float = declare(
        10.0, "Repair time, unless listed",
        "For a product that the product list leaves out.",
        group="defaults", symbol="t_k", unit="hours", gt=0, le=LARGEST_NUMBER,
    )  # fmt: skip
    default_returns: float | None = declare(
        None, "Returns at each store",
        "For stores with no volume given.",
        group="defaults", unit="returns a {period}", ge=0, le=LARGEST_NUMBER,
    )  # fmt: skip
    default_fixed_cost: float | None = declare(
        None, "Cost of one unit",
        "For candidates with no cost given: one period's lease or write-off.",
        group="defaults", symbol="f_j", unit="{currency} a {period}", ge=0, le=LARGEST_NUMBER,
    )  # fmt: skip
    country: str | None = declare(
        None, "Country",
        "The ISO code, such as US, for addresses that name none. Left empty, the list's own "
        "evidence decides.",
        group="defaults",
    )  # fmt: skip
    max_facilities: int | None = declare(
        None, "Most open facilities",
        "No plan opens more sites than this.",
        group="rules", ge=1, le=LARGEST_NUMBER,
    )  # fmt: skip
    max_cycle_hours: float | None = declare(
        None, "Longest turnaround allowed",
        "No return may take longer than this.",
        group="rules", unit="hours", gt=0, le=LARGEST_NUMBER,
    )  # fmt: skip
    current_units_paid: bool = declare(
        False, "Today's units are paid for",
        "Today's units stay where they are and cost nothing more.",
        group="rules",
    )  # fmt: skip
    max_utilisation: float = declare(
        1.0, "Highest utilisation",
        "No site is planned fuller than this.",
        group="rules", symbol="u", unit=SHARE, gt=0, le=1,
    )  # fmt: skip
    queue_hours: float | None = declare(
        None, "Allowance for queues",
        "The mean wait before a repair. Every open site keeps enough hours free to hold it, and "
        "lateness counts it. A smaller allowance buys speed with spare capacity.",
        group="rules", symbol="w", unit="hours", gt=0, le=LARGEST_NUMBER,
    )  # fmt: skip
    single_sourcing: bool = declare(
        False, "One facility for each store",
        "All of a store's returns, of every product, go to the same facility.",
        group="rules",
    )  # fmt: skip

    def with_rates(self, on_roads: bool) -> Self:
        """Fill in the rates and the road factor left empty: their defaults depend on the map."""
        if on_roads:
            km = KM_PER_MILE if self.distance_unit == "mi" else 1
            usual = {name: rate * km for name, rate in RATES_PER_KM.items()}
            usual["road_factor"] = GLOBE_ROAD_FACTOR
        else:
            usual = PLANE_RATES | {"road_factor": 1.0}
        return self.changed(**{k: v for k, v in usual.items() if getattr(self, k) is None})
