"""The sites that are open along most of every front shown."""

from typing import Any

from dash import Dash, Input, Output, html

from rlnet import analysis
from rlnet.analysis import descriptions, words
from rlnet.analysis.rules import counts_units
from rlnet.figures.formats import whole_percent
from rlnet.runs import Runs
from rlnet.web import overlay, widgets


def layout() -> html.Section:
    return widgets.panel("Safe to commit to", html.Div(id="safe-sites"), className="safe-sites")


def _share(share: float, safe: bool) -> list[Any]:
    fill = html.Span(style={"width": f"{share:.1%}"}, className="safe" if safe else "")
    return [html.Span(fill, className="bar"), html.Span(whole_percent(share), className="share")]


def register(app: Dash, runs: Runs) -> None:
    @app.callback(Output("safe-sites", "children"), Input("overlay-ended", "data"))
    def show(ended: list[list[Any]] | None) -> Any:
        versions = [(run_id, version) for _, run_id, version in ended or []]
        fronts = [
            f for run_id, version in versions if version and (f := overlay.front_of(runs, run_id))
        ]
        if not fronts:
            return widgets.empty("The sites appear here once a run has ended with a front.")
        table, several = analysis.safe_sites(fronts), len(fronts) > 1
        numbered = any(counts_units(front.network) for front in fronts)
        headings = ["Site", "Open along the front", *["At worst"] * several]
        headings += ["Safe units"] * numbered
        rows = [
            [
                site["name"],
                _share(site["share_open"], site["safe"]),
                *[whole_percent(site["least_share_open"])] * several,
                *[site["safe_units"] or words.MISSING] * numbered,
            ]
            for site in table.to_dict("records")
        ]
        return [
            widgets.remarks([descriptions.describe_safe_sites(table, len(fronts))]),
            widgets.table("How much of the front each site is open along", headings, rows),
        ]
