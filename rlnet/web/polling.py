"""Asking the server again, for the callbacks that follow its work.

Dash drops an answer once it has asked again, so a plain `dcc.Interval` can starve a slow page.
A clock waits until the page has caught up: see `assets/polling.js`.
"""

from typing import Any

from dash import Output, dcc, html

RETRY_MS = 5000


def clock(id: str, every_ms: int, ticking: bool = False) -> html.Div:
    """Holds the store `id`, which changes at each tick."""
    marks: dict[str, Any] = {"data-clock": id, "data-every": every_ms, "data-ticking": ticking}
    return html.Div(dcc.Store(id), id=f"{id}-clock", hidden=True, **marks)


def ticking(id: str) -> Output:
    """Whether that clock runs."""
    return Output(f"{id}-clock", "data-ticking")


def retry(id: str) -> dcc.Interval:
    """Enabled by a callback that found the solver still compiling, to call it again."""
    return dcc.Interval(id, RETRY_MS, disabled=True)
