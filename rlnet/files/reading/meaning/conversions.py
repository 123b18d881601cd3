"""From the unit that a column is in to the network's: hours, its period and its distance unit."""

from dataclasses import dataclass, replace

from rlnet.files.reading.context import Context
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import dates, headers, units, vocabulary
from rlnet.files.reading.values.measures import Measure, measure, measure_of_unit, tokens
from rlnet.files.reading.values.unit_words import KM_IN, MONEY
from rlnet.network.columns import PLANE
from rlnet.network.settings import PERIOD_HOURS

IN_A_YEAR = {"year": 1, "quarter": 4, "month": 12, "week": 52}
DAYS_IN_A_YEAR = 365
_QUANTITIES = {"returns": vocabulary.VOLUME, "capacity": vocabulary.CAPACITY, "money": MONEY}
_LENGTHS = {KM_IN[unit]: unit for unit in ("km", "mi", "m", "ft")}


@dataclass(frozen=True)
class Conversion:
    unit: float = 1.0
    """To hours, km or single things. A cell that names its own unit does without it."""
    rest: float = 1.0
    """To the network's period or distance unit, and between one way and a round trip."""
    reasons: tuple[str, ...] = ()

    @property
    def factor(self) -> float:
        return self.unit * self.rest


def stated(table: Table, place: int, role: str) -> Measure:
    """What the planner says of a column's unit; failing that its header, and then the title."""
    header = table.label(place)
    is_clean = header == role or headers.is_clean_volume(header)
    said = Measure() if is_clean else _of_title(table, role).overruled_by(measure(header))
    if role in PLANE and said.km is None and {*tokens(header)} & {*vocabulary.PROJECTED}:
        said = replace(said, km=KM_IN["m"])
    if role.startswith("returns") and not is_clean and (span := named_span(header)):
        # "Returns Q1" is one quarter's. Beside "Returns Q2", the planner has picked it as it is.
        is_alone = sum(named_span(other) == span for other in table.headers[:200]) == 1
        said = replace(said, period=span, periods=1) if is_alone else said
    if given := table.given_unit(role):
        said = said.overruled_by(measure_of_unit(given))
    return replace(said, period="") if table.is_log and role.startswith("returns") else said


def named_span(header: str) -> str:
    """quarter, month or week, if the header names a particular one."""
    span = dates.span_in(header)
    return span if span != "year" else ""


def _of_title(table: Table, role: str) -> Measure:
    """ "Monthly returns" or "Costs in k€" speaks for the columns of the one quantity it names."""
    own = "money" if units.dimension(role) == "money" else "capacity" * ("capacity" in role)
    for title in (table.caption, table.title) if units.covers_a_period(role) else ():
        said = measure(title)
        named = {name for name, known in _QUANTITIES.items() if {*tokens(title)} & {*known}}
        named |= {"money"} if said.currency else set()
        if named == {own or "returns"} and (said.scale or said.recurs):
            return Measure(scale=said.scale, period=said.period * said.recurs, periods=said.periods)
    return Measure()


def conversion(said: Measure, role: str, context: Context, what: str) -> Conversion:
    """`what` names the column, for the question that daily figures raise."""
    kind, unit, rest, reasons = units.dimension(role), 1.0, 1.0, []
    if kind in ("money", "count", "work") and said.scale not in (None, 1):
        unit = said.scale or 1
        reasons.append("for its scale")
    if said.hours not in (None, 1) and (kind == "time" or (kind == "work" and not said.in_days)):
        unit *= said.hours or 1
        reasons.append("to have hours")
    if kind == "length" and (said.km or role == "distance"):
        own = context.settings.distance_unit
        unit, rest = said.km or KM_IN[own], 1 / KM_IN[own]
        reasons += [f"from {_LENGTHS[unit]} to {own}"] * (unit != KM_IN[own])
    if said.trip == "oneway" and role in ("cost", "hours"):
        rest *= 2
        reasons.append("for the round trip")
    if said.trip == "roundtrip" and role == "distance":
        rest /= 2
        reasons.append("for one way")
    if said.period and units.covers_a_period(role):
        if said.period == "day" and said.periods >= 7:  # "Last 30 days" counts every day.
            times = DAYS_IN_A_YEAR / said.periods / own_periods_in_a_year(context, what)
        else:
            times = periods_in_one(said.period, context, what) / said.periods
        rest *= times
        span = f"a {said.period}" if said.periods == 1 else f"{said.periods:g} {said.period}s"
        reasons += [f"from {span} to a {context.settings.period}"] * (times != 1)
    return Conversion(unit, rest, tuple(reasons))


def own_period(context: Context) -> str:
    """The network's period as year, quarter, month, week or day; "" if it is none of them."""
    said = measure_of_unit(context.settings.period)
    return said.period if said.periods == 1 else ""


def periods_in_one(period: str, context: Context, what: str) -> float:
    """How many of this period make the network's. A day is a working day."""
    if period == own_period(context):
        return 1.0
    return in_a_year(period, context, what) / own_periods_in_a_year(context, what)


def own_periods_in_a_year(context: Context, what: str) -> float:
    settings, said = context.settings, measure_of_unit(context.settings.period)
    if said.period:
        return in_a_year(said.period, context, what) / said.periods
    if settings.period_hours:
        return PERIOD_HOURS["year"] / settings.period_hours
    why = f"{what} must be converted to a {settings.period}: say how many of those make a year"
    label = f"How many of a {settings.period} make a year"
    return context.decisions.amount("periods_a_year", label, within=(0.01, 366), why=why) or 1.0


def in_a_year(period: str, context: Context, what: str) -> float:
    if period in IN_A_YEAR:
        return IN_A_YEAR[period]
    why = f"to convert {what} to a {context.settings.period}, give the working days in a year"
    days = context.decisions.amount("working_days", "Working days a year", within=(1, 366), why=why)
    return days or 1.0
