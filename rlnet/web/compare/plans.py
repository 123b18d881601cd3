"""Pinned plans side by side: maps, figures, and the sites and stores that change."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import dash_bootstrap_components as dbc
import pandas as pd
from dash import Dash, Input, Output, dcc, html

from rlnet import analysis
from rlnet.analysis import telling, words
from rlnet.figures.plan_map import plan_map
from rlnet.model import Plan
from rlnet.runs import Runs
from rlnet.web import deciding, fields, widgets
from rlnet.web.compare import pin_list

SITE_COLUMNS = [
    widgets.text_column("name", "Facility", flex=2, tooltipField="name"),
    widgets.text_column("change", "Change", flex=1),
    widgets.number_column("units_before", "Units before"),
    widgets.number_column("units_after", "Units after"),
]
STORE_COLUMNS = [
    widgets.text_column("name", "Store", tooltipField="name"),
    widgets.text_column("from", "From", tooltipField="from"),
    widgets.text_column("to", "To", tooltipField="to"),
    widgets.number_column("returns_moved", "Returns", ",.0f", minWidth=84),
    widgets.number_column("cycle_hours_before", "Hours before", ",.1f", minWidth=116),
    widgets.number_column("cycle_hours_after", "Hours after", ",.1f", minWidth=108),
]


def layout(runs: Runs) -> list[Any]:
    return [pin_list.layout(runs), html.Div(id="plans-compared", className="stack")]


def distinct(names: Iterable[str]) -> list[str]:
    """Names as column headings: a repeated one gets a number."""
    labels: list[str] = []
    for name in names:
        candidates = (name if n == 1 else f"{name} ({n})" for n in range(1, len(labels) + 2))
        labels.append(next(label for label in candidates if label not in labels))
    return labels


def inputs_that_differ(differences: pd.DataFrame) -> Any:
    headings = ["Input", *differences.columns]
    return deciding.table("Inputs that differ", headings, differences.itertuples(), "words")


def register(app: Dash, runs: Runs) -> None:
    @app.callback(Output("plans-compared", "children"), Input("compared", "data"))
    def show(ticked: list[str] | None) -> Any:
        pins = {pin.id: pin for pin in runs.pins.list()}
        ids = [id for id in ticked or [] if id in pins]
        if not ids:
            return _invitation(any_pins=bool(pins))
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
                [_figures(plans), _changes(ids, names)],
                className="pair" if len(ids) < 3 else "pair wide-first",
            ),
        ]
        differences = analysis.input_differences({n: plan.network for n, plan in plans.items()})
        if len(differences):
            parts.append(widgets.panel("Inputs that differ", inputs_that_differ(differences)))
        return parts

    @app.callback(
        Output("change-words", "children"),
        Output("sites-changed", "rowData"),
        Output("stores-moved", "rowData"),
        Output("sites-tab", "label"),
        Output("stores-tab", "label"),
        Input("change-from", "data"),
        Input("change-to", "value"),
    )
    def show_changes(first: str, other: str) -> Any:
        before, after = runs.pins.plan(first), runs.pins.plan(other)
        sites, moves = analysis.site_changes(before, after), analysis.store_moves(before, after)
        names = words.site_names(before.network) | words.site_names(after.network)
        moves[["from", "to"]] = moves[["from", "to"]].map(names.get)
        changed = Counter(sites["change"])
        return (
            telling.describe_difference(before, after, f"“{runs.pins.get(first).name}”"),
            widgets.records(sites),
            widgets.records(moves),
            f"Sites that change ({len(sites) - changed['stays']:,})",
            f"Stores that move ({len(moves):,})",
        )


def _invitation(any_pins: bool) -> html.Div:
    if any_pins:
        return deciding.invitation("No plan is ticked", "Tick two or more to compare them.")
    text = "Choose a plan on the Plan page and press Pin, or add some from a run in the list."
    link = dcc.Link("Go to the Plan page", href="/", className="btn btn-sm btn-plain")
    return deciding.invitation("No plan is pinned yet", text, link)


def _figures(plans: dict[str, Plan]) -> html.Section:
    rows = [
        [
            html.Span(deciding.with_unit(line.label, line.unit), className="part" * line.is_part),
            *(
                [html.Small(cell.change, className=f"change {cell.verdict}"), " ", cell.text]
                for cell in line.cells
            ),
        ]
        for line in telling.side_by_side(plans)
    ]
    table = deciding.table("Figures of each plan", ["Figure", *plans], rows)
    return widgets.panel("Side by side", table, className="side-by-side")


def _changes(ids: list[str], names: list[str]) -> html.Section:
    if len(ids) < 2:
        return widgets.panel("What changes", widgets.empty("Tick a second plan to see."))
    others = [{"label": name, "value": id} for id, name in zip(ids, names, strict=True)][1:]
    choice = dbc.Select(id="change-to", options=others, value=ids[1], size="sm")
    no_moves = {"localeText": {"noRowsToShow": "No store moves."}}
    tabs = [
        dbc.Tab(widgets.grid("sites-changed", SITE_COLUMNS), id="sites-tab", label="Sites"),
        dbc.Tab(
            widgets.grid("stores-moved", STORE_COLUMNS, options=no_moves),
            id="stores-tab",
            label="Stores",
        ),
    ]
    return widgets.panel(
        "What changes",
        dcc.Store("change-from", data=ids[0]),
        html.P(id="change-words", className="remarks"),
        html.Div(dbc.Tabs(tabs), className="tabbed"),
        tools=fields.labelled("in", choice),
        className="changes",
    )
