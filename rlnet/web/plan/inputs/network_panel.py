"""Where the sites come from, and what is known about them."""

from typing import Any

import dash_bootstrap_components as dbc
import numpy as np
from dash import Dash, Input, Output, dcc, html, set_props

from rlnet.files.samples import SAMPLES, sample
from rlnet.network import Network
from rlnet.phrases import counted
from rlnet.runs import Runs
from rlnet.web import assumed, importing, widgets


def layout() -> html.Div:
    samples = [{"label": entry.title, "value": name} for name, entry in SAMPLES.items()]
    return html.Div(
        [
            html.H2("Network"),
            html.Label("Sample", htmlFor="sample", className="visually-hidden"),
            dbc.Select(id="sample", options=samples, placeholder="Open a sample…", size="sm"),
            dcc.Store(id="sample-picked"),  # filled by assets/samples.js
            html.Div(
                [widgets.button("Generate", "generate-open"), *importing.buttons()],
                className="sources",
            ),
            html.Div(id="network-facts"),
        ],
        className="network",
    )


def register(app: Dash, runs: Runs) -> None:
    @app.callback(Input("sample-picked", "data"), prevent_initial_call=True)
    def open_sample(name: str) -> None:
        set_props("network-id", {"data": runs.put_network(sample(name))})

    @app.callback(
        Output("sample", "value"), Output("network-facts", "children"), Input("network-id", "data")
    )
    def follow_network(network_id: str) -> tuple[str, list[Any]]:
        network = runs.network(network_id)
        name = _sample_behind(network)
        return name or "", _facts(network, name)


def _sample_behind(network: Network) -> str | None:
    """A sample stays itself, with its credit, whatever settings and rules it is given."""
    for name in SAMPLES:
        if np.array_equal(sample(name).returns, network.returns):
            return name
    return None


def _facts(network: Network, sample_name: str | None) -> list[Any]:
    counts = (
        counted(len(network.stores), "store"),
        counted(len(network.facilities), "candidate"),
        counted(len(network.plants), "plant"),
    )
    facts: list[Any] = [html.P(" · ".join(counts), id="network-size")]
    if sentences := assumed.assumptions(network).values():
        summary = f"{counted(len(sentences), 'value')} assumed, in amber below"
        facts.append(_folded(summary, sentences, className="invented"))
    if sample_name:
        facts.append(_folded("A sample, with invented figures", [SAMPLES[sample_name].description]))
    elif notes := assumed.other_notes(network):
        facts.append(_folded(f"{counted(len(notes), 'note')} on this network", notes))
    return facts


def _folded(summary: str, sentences: Any, **props: Any) -> html.Details:
    return html.Details([html.Summary(summary), *map(html.P, sentences)], **props)
