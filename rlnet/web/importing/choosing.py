"""The import step's controls for what the files leave open: decisions, and each column's unit."""

from collections.abc import Mapping, Sequence
from typing import Any

import dash_bootstrap_components as dbc
from dash import ALL, Dash, Input, Patch, ctx, html, set_props, stringify_id

from rlnet.files.reading.decisions import Decision
from rlnet.files.reading.meaning.conversions import own_period
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import units
from rlnet.files.reading.values.measures import Measure
from rlnet.files.reading.values.unit_words import HOURS_IN, KM_IN, SCALES
from rlnet.network.columns import LANE_FIGURES
from rlnet.web import fields

_PERIODS = {
    f"per {period}": f"a {period}" for period in ("year", "quarter", "month", "week", "day")
}
_TIMES = {unit: unit for unit in ("seconds", "minutes", "hours", "days", "weeks")}
_LENGTHS = {"km": "km", "mi": "miles", "m": "metres", "ft": "feet"}
_TRIPS = {"oneway": "one way", "roundtrip": "round trip"}
_SCALES = {"x1": "as written", "thousand": "in thousands", "million": "in millions"}


def _id(part: str, name: str, drawn: str) -> dict[str, str]:
    """`part` is the key in `Pending`. The value as drawn tells a planner's change from a redraw."""
    return {"import-choice": part, "name": name, "drawn": drawn}


def _select(id: dict[str, str], texts: Mapping[str, str], is_asked: bool = False) -> dbc.Select:
    options = [{"label": text, "value": value} for value, text in texts.items()]
    hint = "Choose" if is_asked else None
    return dbc.Select(
        id=id, options=options, value=id["drawn"], size="sm", invalid=is_asked, placeholder=hint
    )


def decisions(met: Sequence[Decision], given: Mapping[str, str]) -> list[html.Div]:
    controls = []
    for decision in met:
        is_asked = decision.value is None
        if decision.options:
            control = _select(
                _id("answers", decision.name, decision.value or ""), decision.options, is_asked
            )
        else:
            text = given.get(decision.name) or decision.value or ""
            id = _id("answers", decision.name, text)
            control = fields.text_input(id, text, debounce=True, invalid=is_asked)
        controls.append(fields.labelled(decision.label, control))
    return controls


def unit_controls(table: Table, role: str, label: str) -> list[Any]:
    """Dropdowns for the period, unit and scale that a column's figures were taken to be in."""
    said = table.measures.get("returns" if role == "period_returns" else role)
    if said is None or role == "y":
        return []
    controls: list[Any] = []
    for aspect, (drawn, texts) in _aspects(table, role, said).items():
        id = _id("units", f"{table.name}.{role}.{aspect}", drawn)
        name = f"{aspect} of {label} in {table.name}"
        controls.append(html.Label(name, htmlFor=stringify_id(id), className="visually-hidden"))
        controls.append(_select(id, texts, is_asked=drawn not in texts))
    return controls


def _aspects(table: Table, role: str, said: Measure) -> dict[str, tuple[str, Mapping[str, str]]]:
    """For each aspect of the unit: what it is now, and the words for what it may be."""
    kind, settings = units.dimension(role), table.context.settings
    is_asked = any(f.field == "unit" and f.data["role"] == role for f in table.findings.faults)
    found: dict[str, tuple[str, Mapping[str, str]]] = {}
    if kind == "time":
        found["Unit"] = "" if is_asked else _named(said.hours or 1, _TIMES, HOURS_IN), _TIMES
    elif role == "distance":
        drawn = _named(said.km, _LENGTHS, KM_IN) or settings.distance_unit
        found["Unit"] = "" if is_asked else drawn, _LENGTHS
    elif kind == "length":
        bare = {"": "no unit"} if not said.km or table.given_unit(role) else {}
        found["Unit"] = _named(said.km, _LENGTHS, KM_IN), bare | _LENGTHS
    elif units.covers_a_period(role) and not table.is_log and role != "period_returns":
        period = said.period or own_period(table.context) or settings.period
        span = period if said.periods == 1 else f"{said.periods:g} {period}s"
        found["Period"] = f"per {span}", {f"per {span}": f"for {span}"} | _PERIODS
    if kind in ("money", "count", "work"):
        drawn = _named(said.scale or 1, _SCALES, SCALES)
        found["Scale"] = drawn, ({} if drawn else {"": f"times {said.scale:,g}"}) | _SCALES
    if role in LANE_FIGURES:
        found["Trip"] = said.trip or ("oneway" if role == "distance" else "roundtrip"), _TRIPS
    return found


def _named(size: float | None, names: Mapping[str, str], sizes: Mapping[str, float]) -> str:
    return next((name for name in names if sizes[name] == size), "")


def register(app: Dash) -> None:
    @app.callback(
        Input({"import-choice": ALL, "name": ALL, "drawn": ALL}, "value"), prevent_initial_call=True
    )
    def take_choices(_: list[str]) -> None:
        drawn = [(each["id"], each.get("value") or "") for each in ctx.inputs_list[0]]
        if changed := [(id, value) for id, value in drawn if value != id["drawn"]]:
            pending = Patch()
            for id, value in changed:
                pending[id["import-choice"]][id["name"]] = value
            set_props("import-pending", {"data": pending})
