"""Pinned plans side by side: their maps, their figures and the inputs that differ."""

from collections.abc import Iterable
from typing import Any

import pandas as pd
from dash import Dash, Input, Output, State, dcc, html

from rlnet import analysis
from rlnet.analysis import descriptions
from rlnet.figures.plan_map import plan_map
from rlnet.model import Plan
from rlnet.runs import Runs
from rlnet.web import widgets
from rlnet.web.compare import changes, pin_list


def layout(runs: Runs, study: str | None) -> list[Any]:
    return [pin_list.layout(runs, study), html.Div(id="plans-compared", className="stack")]


def distinct(names: Iterable[str]) -> list[str]:
    """Names as column headings: a repeated one gets a number."""
    labels: list[str] = []
    for name in names:
        candidates = (name if n == 1 else f"{name} ({n})" for n in range(1, len(labels) + 2))
        labels.append(next(label for label in candidates if label not in labels))
    return labels


def inputs_that_differ(differences: pd.DataFrame) -> Any:
    headings = ["Input", *differences.columns]
    return widgets.table("Inputs that differ", headings, differences.itertuples(), "words")


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("plans-compared", "children"),
        Input("baseline", "value"),
        Input("baseline", "options"),  # which follow the ticks and the pins' names
        State("compared", "data"),
    )
    def show(first: str | None, _: Any, ticked: list[str] | None) -> Any:
        pins = {pin.id: pin for pin in runs.pins.list()}
        ids = [id for id in ticked or [] if id in pins]
        if not ids:
            return _invitation(any_pins=bool(pins))
        ids.sort(key=lambda id: id != first)
        names = distinct(pins[id].name for id in ids)
        plans = {name: runs.pins.plan(id) for name, id in zip(names, ids, strict=True)}
        maps = [
            widgets.panel(
                name,
                html.Div(
                    widgets.graph(f"pin-map-{n}", plan_map(plan, legend=False, parts=False)),
                    className="fill",
                ),
            )
            for n, (name, plan) in enumerate(plans.items())
        ]
        parts: list[Any] = [
            html.Div(maps, className="maps"),
            html.Div(
                [_figures(plans), changes.layout(ids, names)],
                className="pair" if len(ids) < 3 else "one-above",
            ),
        ]
        differences = analysis.input_differences({n: plan.network for n, plan in plans.items()})
        if len(differences):
            parts.append(widgets.panel("Inputs that differ", inputs_that_differ(differences)))
        return parts


def _invitation(any_pins: bool) -> html.Div:
    if any_pins:
        return widgets.invitation("No plan is ticked", "Tick two or more to compare them.")
    text = "Choose a plan on the Plan page and press Pin, or add some from a run in the list."
    link = dcc.Link("Go to the Plan page", href="/", className="btn btn-sm btn-plain")
    return widgets.invitation("No plan is pinned yet", text, link)


def _figures(plans: dict[str, Plan]) -> html.Section:
    first, *others = plans
    headings: list[Any] = ["Figure", first]
    for name in others:
        headings += [name, html.Th("Change", scope="col", className="change")]
    rows = []
    for line in descriptions.side_by_side(plans):
        label = widgets.with_unit(line.label, line.unit)
        row = [html.Span(label, className="part" if line.is_part else None), line.cells[0].text]
        for cell in line.cells[1:]:
            row += [cell.text, html.Td(cell.change, className=f"change {cell.verdict}")]
        rows.append(row)
    table = widgets.table("Figures of each plan", headings, rows)
    return widgets.panel("Side by side", table, className="side-by-side")
