"""The Plan page's right side: the chosen plan's figures, the front, the map and the tables."""

from dash import Dash, html

from rlnet.runs import Runs
from rlnet.web.places import where_else
from rlnet.web.plan.results import (
    advice,
    choosing,
    downloads,
    front_panel,
    headline,
    map_panel,
    queues,
    site_card,
    split_stores,
    table_panel,
)


def layout() -> html.Div:
    panels = [part.layout() for part in (headline, front_panel, map_panel, advice, table_panel)]
    return html.Div(panels, id="results", className="results", disable_n_clicks=True)


def register(app: Dash, runs: Runs) -> None:
    for part in (headline, front_panel, choosing, map_panel, site_card, advice, table_panel):
        part.register(app, runs)
    for part in (queues, split_stores, downloads, where_else):
        part.register(app, runs)
