"""The fields of a network's settings, by section. Only the first section is in view at first."""

import math
from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from rlnet.declared import Declaration
from rlnet.network import Network
from rlnet.web import fields, widgets
from rlnet.web.plan.inputs import form
from rlnet.web.relevance import has_unsized_sites, matters

FOLDED = {"capacity": "Repairs, capacity and queues", "costs": "Other costs"}
SETTINGS_IN = {
    "main": (
        "expected_cycle_hours",
        "alpha",
        "parts_per_return",
        "unit_capacity_hours",
        "cost_per_distance",
        "hours_per_distance",
    ),
    "capacity": ("max_utilisation", "queue_hours"),
    "costs": ("parts_cost_per_distance", "fixed_cost_factor"),
}
"""Any other setting is under Advanced, unless it is a rule or stands in for missing cells."""
FIRST_IN_ADVANCED = ("distance_unit", "currency", "period")
ACCEPT = "Take this figure as your own"
SLIDERS = {"expected_cycle_hours": "Slide tₑ", "alpha": "Slide α"}


def sections(network: Network) -> dict[str, list[Any]]:
    """The rows of each section of `SETTINGS_IN`, and of "advanced"."""
    placed = {name for names in SETTINGS_IN.values() for name in names}
    rest = [n for n, d in form.DECLARED.items() if d.group not in ("rules", "defaults")]
    advanced = dict.fromkeys(name for name in (*FIRST_IN_ADVANCED, *rest) if name not in placed)
    names = SETTINGS_IN | {"advanced": tuple(advanced)}
    found = {
        section: [form.DECLARED[n] for n in listed if matters(n, network)]
        for section, listed in names.items()
    }
    found["main"][:0] = [form.DECLARED[n] for n in network.invented if n != form.REPAIR.name]
    found["capacity"][:0] = form.repair_fields(network).values()
    if network.settings.unit_capacity_hours is None and has_unsized_sites(network):
        found["capacity"].append(form.DECLARED["unit_capacity_hours"])  # queues would need it
    values, marked = form.values_of(network), form.assumed_fields(network)
    rows: dict[str, list[Any]] = {
        section: [_row(each, values[each.name], each.name in marked, network) for each in declared]
        for section, declared in found.items()
    }
    if matters("cost_per_distance", network):
        rows["main"].append(html.P(form.rate_example(network), id="rate-example"))
    return rows


def _row(declared: Declaration, value: Any, is_assumed: bool, network: Network) -> html.Div:
    """An assumed value is marked, and has a button to accept it."""
    name, row = declared.name, fields.field(declared, value, "settings", network)
    if name in SLIDERS:
        row.children += _slider(name, value)
    if not is_assumed:
        return row
    mark: list[Any] = ["assumed"]
    if name not in network.invented:
        mark.append(widgets.button("accept", {"accept": name}, look="quiet", title=ACCEPT))
    row.children.insert(2, html.Div(mark, className="assumed-mark"))
    return html.Div(row, id={"assumed": name}, className="assumed")


def _slider(name: str, value: float) -> list[Any]:
    if name == "alpha":
        least, most, step = min(0.3, value), 1.0, 0.01
    else:
        least, most = 0, max(12 * math.ceil(value / 6), 12)
        step = 0.25 if most <= 24 else 1
    id = f"slide-{name}"
    return [
        html.Label(SLIDERS[name], htmlFor=id, className="visually-hidden"),
        dbc.Input(id=id, type="range", min=least, max=most, step=step, value=value),
    ]
