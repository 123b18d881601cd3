"""A store that changes at intervals, for a callback that follows work on the server.

Dash drops an answer once it has asked again, so a plain `dcc.Interval` can starve a slow page.
This one waits until the page has caught up: see `assets/polling.js`.
"""

from typing import Any

from dash import Output, dcc, html


def clock(id: str, every_ms: int, ticking: bool = False) -> html.Div:
    """Holds the store `id`."""
    marks: dict[str, Any] = {"data-clock": id, "data-every": every_ms, "data-ticking": ticking}
    return html.Div(dcc.Store(id), id=f"{id}-clock", hidden=True, **marks)


def ticking(id: str) -> Output:
    """Whether that clock runs."""
    return Output(f"{id}-clock", "data-ticking")
