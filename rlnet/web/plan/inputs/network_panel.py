"""Where the sites come from, and what is known about them."""

from collections.abc import Iterable
from typing import Any

import dash_bootstrap_components as dbc
from dash import Dash, Input, Output, State, dcc, html

from rlnet.analysis.inputs import assumed_values
from rlnet.files.samples import SAMPLES
from rlnet.network import Network
from rlnet.phrases import counted
from rlnet.runs import Runs, naming
from rlnet.web import assumed, importing, sources, widgets
from rlnet.web.places import roads
from rlnet.web.plan import what_if
from rlnet.web.plan.inputs import form


def layout(tools: html.Div) -> html.Div:
    samples: list[Any] = [{"label": "Open a sample:", "value": "-", "disabled": True}]
    samples += [{"label": entry.title, "value": name} for name, entry in SAMPLES.items()]
    accept = widgets.button("Accept all", "accept-all", look="quiet", hidden=True)
    return html.Div(
        [
            html.Div([html.H2("Network"), tools], className="inputs-head"),
            html.Label("Sample", htmlFor="sample", className="visually-hidden"),
            dbc.Select(id="sample", options=samples, size="sm"),
            dcc.Store(id="sample-picked"),  # filled by assets/samples.js
            html.Div(
                [*importing.buttons(), widgets.button("Generate", "generate-open")],
                className="sources",
            ),
            html.Div([html.Div(id="network-facts"), accept], className="network-about"),
            *roads.layout(),
        ],
        className="network",
    )


def register(app: Dash, runs: Runs) -> None:
    roads.register(app, runs)

    @app.callback(
        Input("sample-picked", "data"), State("plan-study", "data"), prevent_initial_call=True
    )
    def open_sample(name: str, study_id: str) -> None:
        what_if.load_invented(runs, sources.named_sample(name), study_id)

    @app.callback(
        Output("sample", "value"),
        Output("sample", "placeholder"),
        Output("network-facts", "children"),
        Output("accept-all", "hidden"),
        Input("network-id", "data"),
    )
    def follow_network(network_id: str) -> tuple[Any, ...]:
        network = runs.network(network_id)
        sample = naming.source_of(network).get("sample", "")
        return sample, naming.name_of(network), _facts(network), not form.acceptable(network)

    @app.callback(
        Input("accept-all", "n_clicks"),
        State("network-id", "data"),
        running=what_if.BUSY,
        prevent_initial_call=True,
    )
    def accept_all(_: int, network_id: str) -> None:
        network = runs.network(network_id)
        what_if.load(runs, form.accepted(network, form.acceptable(network)))


def _facts(network: Network) -> list[Any]:
    counts = (
        counted(len(network.stores), "store"),
        counted(len(network.facilities), "candidate"),
        counted(len(network.plants), "plant"),
    )
    facts: list[Any] = [html.P(" · ".join(counts), id="network-size")]
    if sentences := assumed_values(network):
        summary = f"{counted(len(sentences), 'value')} assumed"
        facts.append(_folded(summary, sentences, className="invented"))
    if notes := assumed.other_notes(network):
        is_sample = "sample" in naming.source_of(network)
        counted_notes = f"{counted(len(notes), 'note')} on this network"
        facts.append(
            _folded("A sample, with invented figures" if is_sample else counted_notes, notes)
        )
    return facts


def _folded(summary: str, sentences: Iterable[str], **props: Any) -> html.Details:
    return html.Details([html.Summary(summary), *map(html.P, sentences)], **props)
