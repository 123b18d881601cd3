"""The small parts that every page is built from. Their looks are in `assets/`."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import dash_ag_grid as dag
import dash_bootstrap_components as dbc
import pandas as pd
import plotly.graph_objects as go
from dash import dcc, html, set_props

from rlnet.figures import style

Id = str | dict[str, str]


def icon(name: str) -> html.I:
    """One of Bootstrap's icons, hidden from screen readers."""
    return html.I(className=f"bi bi-{name}", **aria(hidden="true"))


def aria(**attributes: str) -> dict[str, Any]:
    return {f"aria-{name}": value for name, value in attributes.items()}


def button(
    text: str, id: Id, *, symbol: str = "", look: str = "plain", **props: Any
) -> html.Button:
    """`look` is "primary", "plain" or "quiet". `symbol` names an icon."""
    content: Any = [icon(symbol), text] if symbol else text
    return html.Button(content, id=id, type="button", className=f"btn btn-sm btn-{look}", **props)


def icon_button(symbol: str, label: str, id: Id, **props: Any) -> html.Button:
    look = "btn btn-sm btn-quiet btn-icon"
    return html.Button(
        icon(symbol),
        id=id,
        type="button",
        className=look,
        title=label,
        **aria(label=label),
        **props,
    )


def panel(title: str, *content: Any, tools: Any = None, className: str = "") -> html.Section:
    """A white card with a heading, and room for controls beside it."""
    head = html.Div([html.H2(title), html.Div(tools, className="tools")], className="panel-head")
    return html.Section([head, *content], className=f"panel {className}", **aria(label=title))


def alert(message: object, tone: str = "danger", heading: str = "") -> html.Div:
    """An error or any text, a line at a time. `tone` is "danger", "warning" or "info"."""
    lines = [html.Div(line) for line in str(message).splitlines()]
    return html.Div(
        [html.Strong(heading), *lines] if heading else lines,
        className=f"alert alert-{tone}",
        role="alert" if tone == "danger" else "status",
    )


def tell(message: object) -> None:
    """From within a callback, say in a corner of the page why something was not done."""
    set_props("trouble", {"children": str(message), "is_open": True})


def dialog(id: str, title: str, body: Any, *actions: Any) -> dbc.Modal:
    head = dbc.ModalHeader(dbc.ModalTitle(title, id=f"{id}-title", tag="h2"))
    parts = [head, dbc.ModalBody(body), dbc.ModalFooter(list(actions))]
    return dbc.Modal(parts, id=id, labelledby=f"{id}-title", scrollable=True, fade=False)


def popover(opener: Any, *content: Any, label: str, className: str = "") -> html.Details:
    """Controls that stay out of sight until they are asked for. `assets/popover.js` closes it."""
    summary = html.Summary(opener, className="btn btn-sm btn-quiet", title=label)
    return html.Details([summary, html.Div(list(content))], className=f"popup {className}")


def empty(message: Any) -> html.Div:
    """What an empty place says: it should tell the planner what to do next."""
    return html.Div(message, className="empty")


def invitation(heading: str, text: str, *actions: Any) -> html.Div:
    return html.Div([html.H2(heading), html.P(text), html.Div(actions)], className="invitation")


def switch(id: str, labels: Mapping[str, str], **props: Any) -> dbc.RadioItems:
    """Buttons of which one is chosen, at first the first."""
    return dbc.RadioItems(
        id=id,
        options=[{"label": label, "value": value} for value, label in labels.items()],
        value=next(iter(labels)),
        className="switch",
        inputClassName="btn-check",
        labelClassName="btn btn-sm",
        **props,
    )


def table(
    label: str, headings: Sequence[Any], rows: Iterable[Sequence[Any]], look: str = ""
) -> html.Div:
    """A short table of figures. The first cell names its row; a `Th` or `Td` stays as it is."""
    head = html.Thead(
        html.Tr([h if isinstance(h, html.Th) else html.Th(h, scope="col") for h in headings])
    )
    body = [
        html.Tr(
            [
                html.Th(name, scope="row"),
                *(cell if isinstance(cell, html.Td) else html.Td(cell) for cell in cells),
            ]
        )
        for name, *cells in rows
    ]
    return html.Div(
        html.Table([head, html.Tbody(body)]),
        className=f"figures {look}",
        role="group",
        tabIndex=0,
        **aria(label=label),
    )


def with_unit(label: str, unit: str) -> list[Any]:
    return [label, html.Small(f" ({unit})")] if unit else [label]


def remarks(sentences: Iterable[str]) -> html.Div:
    return html.Div([html.P(sentence) for sentence in sentences if sentence], className="remarks")


def graph(
    id: Id, figure: go.Figure | None = None, height: str = "100%", **config: Any
) -> dcc.Graph:
    return dcc.Graph(
        id=id,
        figure=style.blank() if figure is None else figure,
        config=style.CONFIG | config,  # type: ignore[arg-type]
        responsive=True,
        style={"height": height},
    )


def keyed_graph(id: str, label: str, **config: Any) -> html.Div:
    """A graph that takes the focus, as `<id>-keys`, so that a script can follow the arrow keys."""
    return html.Div(
        graph(id, **config),
        id=f"{id}-keys",
        className="keyed-graph",
        disable_n_clicks=True,
        tabIndex=0,
        role="group",
        **aria(label=label),
    )


def text_column(field: str, header: str, **more: Any) -> dict[str, Any]:
    """A grid column. AG Grid shows nothing for a `field` with a dot in it."""
    return {"field": field, "headerName": header, "cellDataType": "text", "flex": 1.4} | more


def number_column(field: str, header: str, format: str = "amount", **more: Any) -> dict[str, Any]:
    """`format` is "amount", "share", or so many decimals, as in ",.1f"."""
    return {
        "field": field,
        "headerName": header,
        "type": "rightAligned",
        "cellDataType": "number",
        "valueFormatter": {"function": f"formatNumber(params.value, '{format}')"},
    } | more


def records(table: pd.DataFrame) -> list[dict[Any, Any]]:
    """A table as a grid's rows, with None for what is missing."""
    return table.astype(object).where(table.notna(), None).to_dict("records")


def grid(
    id: Id,
    columns: Sequence[dict[str, Any]] = (),
    rows: Sequence[dict[Any, Any]] = (),
    *,
    height: str = "100%",
    options: dict[str, Any] | None = None,
    **props: Any,
) -> dag.AgGrid:
    """A table that sorts and filters. Cells are text, never markup."""
    return dag.AgGrid(
        id=id,
        columnDefs=list(columns),
        rowData=list(rows),
        defaultColDef={
            "sortable": True,
            "filter": True,
            "flex": 1,
            "minWidth": 96,
            "wrapHeaderText": True,
            "autoHeaderHeight": True,
        },
        dashGridOptions={
            "rowHeight": 26,
            "headerHeight": 28,
            "animateRows": False,
            "enableCellTextSelection": True,
            "ensureDomOrder": True,
            "suppressContentVisibilityAuto": True,
            "tooltipShowDelay": 400,
            "tabToNextCell": {"function": "tabOut(params)"},
            "tabToNextHeader": {"function": "tabOut(params)"},
            **(options or {}),
        },
        className="grid",
        style={"height": height},
        **props,
    )
