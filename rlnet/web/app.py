"""The dashboard: a header, and one page at a time beneath it."""

import logging
from importlib.resources import files
from types import ModuleType
from typing import Any
from urllib.parse import parse_qsl

import dash_bootstrap_components as dbc
from dash import Dash, Input, Output, State, dcc, html, set_props
from flask import Blueprint

from rlnet.errors import RlnetError
from rlnet.files.bundled import folder
from rlnet.runs import Runs
from rlnet.web import compare, manual, plan, runs_page, sensitivity, study_menu, widgets

log = logging.getLogger(__name__)

# Each module has `layout(runs, query)` and `register(app, runs)`. query["study"] is the open study.
PAGES: dict[str, tuple[str, ModuleType]] = {
    "/": ("Plan", plan),
    "/compare": ("Compare", compare),
    "/sensitivity": ("Sensitivity", sensitivity),
    "/runs": ("Runs", runs_page),
}
INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="/assets/icon.svg">{%css%}</head>
<body>{%app_entry%}{%config%}{%scripts%}{%renderer%}</body>
</html>"""


def create_app(runs: Runs) -> Dash:
    app = Dash(
        "rlnet",
        title="rlnet",
        update_title=None,
        index_string=INDEX,
        assets_folder=str(folder("assets")),
        external_stylesheets=[
            "/bootstrap/bootstrap.min.css",
            "/bootstrap/font/bootstrap-icons.min.css",
        ],
        suppress_callback_exceptions=True,
        on_error=_report,
    )
    styles = str(files("flask_bootstrap") / "static" / "bootstrap5" / "css")
    app.server.register_blueprint(
        Blueprint("bootstrap", __name__, static_folder=styles, static_url_path="/bootstrap")
    )
    app.server.register_blueprint(manual.blueprint)
    app.layout = _shell()
    for _, page in PAGES.values():
        page.register(app, runs)
    study_menu.register(app, runs)

    @app.callback(
        Output("page", "children"),
        Input("url", "pathname"),
        State("url", "search"),
        State("study-id", "data"),
    )
    def show_page(path: str, search: str | None, in_tab: str | None) -> Any:
        if path not in PAGES:
            return widgets.empty(["There is no such page. ", dcc.Link("Go to the plan.", href="/")])
        query = dict(parse_qsl((search or "").removeprefix("?")))
        study = study_menu.study_for(runs, query, in_tab)
        set_props("study-id", {"data": study})
        if study != in_tab:
            set_props("to-plan", {"href": "/"})  # it led to a plan of the other study
        query.pop("study", None)
        return PAGES[path][1].layout(runs, query | ({"study": study} if study else {}))

    return app


def _shell() -> html.Div:
    links = [
        dbc.NavLink(title, href=path, active="exact", id=f"to-{title.lower()}")
        for path, (title, _) in PAGES.items()
    ]
    # In a tab of its own, so that the manual can be read beside the work.
    manual_link = html.A("Help", href="/help/", target="_blank", className="nav-link")
    brand = html.H1([html.Img(src="/assets/icon.svg", alt=""), "rlnet"])
    header = [brand, study_menu.layout(), html.Nav([*links, manual_link], className="nav")]
    return html.Div(
        [
            dcc.Location(id="url", refresh=False),
            # What the Plan page last showed in this tab, for the other pages to start from.
            dcc.Store(id="network-id", storage_type="session"),
            dcc.Store(id="chosen-plan", storage_type="session"),
            html.Header(header, className="masthead"),
            html.Main(id="page", disable_n_clicks=True),
            dbc.Toast(
                id="trouble",
                header="That did not work",
                is_open=False,
                dismissable=True,
                duration=15_000,
            ),
            html.Div(id="offline", role="alert"),
        ],
        className="shell",
    )


def _report(error: Exception) -> None:
    """Whatever a callback lets through reaches the planner as a sentence, not a traceback."""
    message = str(error)
    if not isinstance(error, RlnetError):
        log.error("A callback failed", exc_info=error)
        message = "rlnet met a fault of its own. Your runs are safe; the server's log has details."
    widgets.tell(message)
